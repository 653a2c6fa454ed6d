#include "board/board.hpp"

#include "board/wiring.hpp"

namespace panelctl {

void LineRole::install(Board& board, std::unique_ptr<Line> claimed) const {
    if (slot)
        board.*slot = std::move(claimed);
    else
        board.straps.push_back({key.substr(key.find('.') + 1), std::move(claimed), strap_level});
}

Error LineRole::clash_with(std::string_view other_key, std::string_view line_name) const {
    return bad_input("{} and {} are both {}", other_key, key, line_name).advise("Keep one.");
}

std::vector<LineRole> line_roles(const Panel& panel, const Wiring& wiring) {
    std::vector<LineRole> roles;
    const auto add = [&](std::string key, const std::optional<LineWiring>& line,
                         std::unique_ptr<Line> Board::*slot, bool strap_level = false) {
        const bool open_drain = slot == &Board::blen && panel.backlight.enable_open_drain;
        if (line)
            roles.push_back({std::move(key), line->line, line->active_low,
                             line->open_drain.value_or(open_drain), slot, strap_level});
    };
    add("backlight.blen", wiring.backlight.blen, &Board::blen);
    add("backlight.supply", wiring.backlight.supply, &Board::backlight_supply);
    for (const Strap& strap : panel.straps)
        if (const auto found = wiring.straps.find(strap.name); found != wiring.straps.end())
            add("straps." + strap.name, found->second, nullptr,
                strap.level_for(wiring.strap_conditions()));
    add("power.vdd", wiring.power.vdd, &Board::vdd);
    add("power.transmitter", wiring.power.transmitter, &Board::transmitter);
    return roles;
}

} // namespace panelctl
