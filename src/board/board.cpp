#include "board/board.hpp"

#include "board/wiring.hpp"

namespace panelctl {

Line* Board::line(std::string_view part) const {
    const auto* found = find_value(lines, part);
    return found ? found->get() : nullptr;
}

Error LineRole::clash_with(std::string_view other_key, std::string_view line_name) const {
    return bad_input("{} and {} are both {}", other_key, key, line_name).advise("Keep one.");
}

std::vector<LineRole> line_roles(const Panel& panel, const Wiring& wiring) {
    std::vector<LineRole> roles;
    const auto add = [&](const std::string& table, const std::string& key,
                         const std::optional<LineWiring>& line, const std::string& part) {
        const bool open_drain = part == "blen" && panel.backlight.enable_open_drain;
        if (line)
            roles.push_back({table + "." + key, line->line, line->active_low,
                             line->open_drain.value_or(open_drain), part});
    };
    add("backlight", "blen", wiring.backlight.blen, "blen");
    add("backlight", "supply", wiring.backlight.supply, "backlight_supply");
    add("spi", "sck", wiring.spi.sck, "spi.sck");
    add("spi", "mosi", wiring.spi.mosi, "spi.mosi");
    add("spi", "dc", wiring.spi.dc, "spi.dc");
    add("spi", "cs", wiring.spi.cs, "spi.cs");
    for (const auto& [name, line] : wiring.straps)
        add("straps", name, line, strap_part(name));
    for (const auto& [name, line] : wiring.lines)
        add("lines", name, line, name);
    add("power", "enable", wiring.power.enable, "panel_enable");
    add("power", "vdd", wiring.power.vdd, "vdd");
    add("power", "transmitter", wiring.power.transmitter, "transmitter");
    return roles;
}

} // namespace panelctl
