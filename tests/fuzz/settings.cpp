// Whatever the bytes, as a panel file or a value they are refused or give what KMS can hold.

#include "base/file.hpp"
#include "daemon/dimming.hpp"
#include "panel/panel_file.hpp"
#include "panel/solver.hpp"
#include "power/plan.hpp"

#include <cstdint>
#include <cstdlib>

using namespace panelctl;

namespace {

void require(bool holds) {
    if (!holds)
        std::abort();
}

void require_fit(const Mode& mode) {
    for (const Axis& axis : {mode.h, mode.v})
        require(axis.front_porch >= 0 && axis.sync >= 0 && axis.back_porch >= 0 &&
                axis.total() <= limits::total_pixels);
    require(mode.clock_khz > 0);
}

template <class Action>
void attempt(Action action) {
    try {
        action();
    } catch (const Error& error) {
        require(error.exit() != Exit::failure);
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const std::string_view value = bytes.substr(0, bytes.find('\n'));
    attempt([&] { require(std::abs(LevelChange::parse(value).percent) <= 100); });
    attempt([&] { require(parse_duration(value, "") >= Duration(0)); });
    attempt([&] { require(!clock_bounds.objection(parse_number(value, "", clock_bounds))); });
    attempt([&] {
        const Panel panel = parse_panel(decode_text(bytes, "input"), "input");
        const Mode mode = typical_mode(panel);
        require_fit(mode);
        require_fit(adjust_mode(panel, mode, {.h = {.total = mode.h.total() + 2}}));
        require(Plan(panel, {}).actions.size() <= Plan::most_actions);
        const DutyRange duty(panel.backlight, 3000);
        require(duty.allows(duty.on_time(duty.nearest(static_cast<double>(size % 101)))));
    });
    return 0;
}
