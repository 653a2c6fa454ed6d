#include "power/timeline.hpp"

namespace panelctl {

Timeline::Timeline(const Plan& of_plan, Board& on_board, Progress& shared, bool keep_history)
    : plan(of_plan), board(on_board), progress(shared), trace(now(), keep_history),
      intervals(plan, board, progress) {
    for (const std::string& part : plan.parts) {
        if (const Line* line = board.line(part))
            trace.add_channel(part, line->name(), line->found_active() ? 1 : 0);
        else if (part == "vdd" && board.kernel_supply && !board.kernel_supply->name().empty())
            trace.add_channel(part, board.kernel_supply->name(),
                              board.kernel_supply->state() != KernelSupply::State::off ? 1 : 0);
        else if (part == "spi" && board.bus)
            trace.add_channel(part, board.bus->name(), 0);
        else if (part == "signal")
            trace.add_channel(part, board.display->name(), 0);
        else if (part == "pwm" && board.dimmer)
            trace.add_channel(part, board.dimmer->name(), board.dimmer->found_lit() ? 100 : 0);
    }
}

} // namespace panelctl
