#include "board/wiring.hpp"

namespace panelctl {
namespace {

void check_sequence_wiring(const Panel& panel, const Wiring& wiring, std::vector<Error>& errors) {
    const Strings names = panel.sequence.lines();
    for (const auto& [name, line] : wiring.lines)
        if (!contains(names, name))
            errors.push_back(bad_input("{}: the sequence of {} has no supply or pin \"{}\"",
                                       wiring.origin, panel.model, name)
                                 .advise("{}", name == "vdd" ? "VDD is wired as power.vdd."
                                                             : suggest(name, names)));
    if (panel.sequence.sends() && !wiring.spi.wired())
        errors.push_back(
            bad_input("{} is set up over SPI, and the board wires no [spi]", panel.model)
                .advise(
                    "Add spi.device, or spi.sck, spi.mosi and spi.cs, to the board file. If the "
                    "kernel's driver sets the panel up, run `panelctl up` with no PANEL."));
    if (wiring.spi.wired() && !panel.spi)
        errors.push_back(
            bad_input("{}: [spi] is wired, but {} has no [spi]", wiring.origin, panel.origin));
    else if (wiring.spi.dc && panel.spi->bits != 8)
        errors.push_back(bad_input("{}: spi.dc goes with 8-bit words, and {} takes {}-bit ones",
                                   wiring.origin, panel.model, panel.spi->bits));
}

void check_strap_wiring(const Panel& panel, const Wiring& wiring, std::vector<Error>& errors) {
    bool mirrors_x = false;
    bool mirrors_y = false;
    for (const Strap& strap : panel.straps) {
        if (!wiring.straps.contains(strap.name))
            continue;
        mirrors_x |= contains(strap.when, "mirror-x");
        mirrors_y |= contains(strap.when, "mirror-y");
        if (strap.selects_mapping() && wiring.display.mapping.empty())
            errors.push_back(
                bad_input("{}: straps.{} is wired, but its level depends on display.mapping, "
                          "which is missing. Give the device tree's data-mapping.",
                          wiring.origin, strap.name));
    }
    const Strings names = names_in(panel.straps);
    for (const auto& [name, line] : wiring.straps)
        if (!contains(names, name))
            errors.push_back(bad_input("{}: {} has no strap \"{}\". {}", wiring.origin, panel.model,
                                       name, suggest(name, names)));
    if ((wiring.display.mirror_x && !mirrors_x) || (wiring.display.mirror_y && !mirrors_y))
        errors.push_back(bad_input("{}: mirroring is asked for, but no wired strap of {} does it",
                                   wiring.origin, panel.model));
}

/// Compares names only. Two different names for one line show only on the board itself.
void check_shared_lines(const Panel& panel, const Wiring& wiring, std::vector<Error>& errors) {
    std::map<std::string, std::string> key_by_line;
    for (const LineRole& role : line_roles(panel, wiring))
        if (const auto [first, is_new] = key_by_line.emplace(lower(role.line), role.key); !is_new)
            errors.push_back(role.clash_with(first->second, role.line));
}

} // namespace

std::optional<PwmWiring> PwmWiring::parse(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    if (colon == 0 || colon == std::string_view::npos)
        return std::nullopt;
    const auto channel = to_integer(text.substr(colon + 1));
    if (!channel || *channel < 0)
        return std::nullopt;
    return PwmWiring{std::string(trim(text.substr(0, colon))), *channel};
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

Strings Wiring::strap_conditions() const {
    return {display.mapping, display.mirror_x ? "mirror-x" : "",
            display.mirror_y ? "mirror-y" : ""};
}

std::map<std::string, std::string> Wiring::stated() const {
    const auto number = [](std::optional<double> value) {
        return value ? format_number(*value) : "";
    };
    std::map<std::string, std::string> values{
        {"display.device", display.device},
        {"display.connector", display.connector},
        {"display.pixel_format", display.pixel_format},
        {"display.mapping", display.mapping},
        {"display.mirror_x", display.mirror_x ? "true" : ""},
        {"display.mirror_y", display.mirror_y ? "true" : ""},
        {"power.vdd_rise_ms", number(power.vdd_rise_ms)},
        {"power.vdd_fall_ms", number(power.vdd_fall_ms)},
        {"power.when_blanked", power.when_blanked},
        {"backlight.pwm", backlight.pwm ? backlight.pwm->name() : ""},
        {"backlight.device", backlight.device},
        {"backlight.frequency_hz", number(backlight.frequency_hz)},
        {"backlight.inverted", backlight.inverted ? "true" : ""},
        {"spi.device", spi.device}};
    std::erase_if(values, [](const auto& entry) { return entry.second.empty(); });
    for (const LineRole& role : line_roles({}, *this)) {
        values[role.key] = role.line + (role.active_low ? ", active low" : "");
        if (role.open_drain)
            values[role.key + ".open_drain"] = "true";
    }
    return values;
}

double pwm_frequency(const Panel& panel, const Wiring& wiring) {
    constexpr double usual_hz = 1000;
    const Range& allowed = panel.backlight.pwm_hz;
    return wiring.backlight.frequency_hz.value_or(
        allowed.allows(usual_hz) ? usual_hz : allowed.clamp(allowed.typ.value_or(usual_hz)));
}

DutyRange duty_range(const Panel& panel, const Wiring& wiring) {
    Backlight rules = panel.backlight;
    if (wiring.backlight.on_off_only)
        rules = {.duty_percent = Range::exactly(100), .min_off_us = 1};
    return {rules, pwm_frequency(panel, wiring)};
}

int mounting_of(const Panel& panel, const Wiring& wiring) {
    return wiring.display.rotation.value_or(panel.glass.rotation.value_or(0));
}

bool cuts_when_blanked(const Panel& panel, const Wiring& wiring) {
    const std::string& chosen = wiring.power.when_blanked;
    return chosen.empty() ? panel.power.longest_without_signal_ms().has_value() : chosen == "off";
}

std::vector<Error> wiring_errors(const Panel& panel, const Wiring& wiring) {
    std::vector<Error> errors;
    check_sequence_wiring(panel, wiring, errors);
    check_strap_wiring(panel, wiring, errors);
    check_shared_lines(panel, wiring, errors);
    return errors;
}

Strings unwired_parts(const Panel& panel, const Wiring& wiring) {
    Strings parts;
    const Wiring::Backlight& backlight = wiring.backlight;
    if (!wiring.power.vdd && !wiring.power.by_kernel)
        parts.emplace_back("VDD");
    if (!backlight.blen && !backlight.from_tree())
        parts.emplace_back("BLEN");
    if (!backlight.pwm && backlight.device.empty())
        parts.emplace_back("PWM");
    for (const Strap& strap : panel.straps)
        if (!wiring.straps.contains(strap.name))
            parts.push_back(upper(strap.name));
    for (const std::string& name : panel.sequence.lines())
        if (!wiring.lines.contains(name))
            parts.push_back(name);
    return parts;
}

Strings board_violations(const Panel& panel, const Wiring& wiring) {
    Strings problems =
        waits_that_cannot_be_met(panel, wiring.power.vdd_rise_ms, wiring.power.vdd_fall_ms);
    std::vector<Check> checks;
    if (!wiring.backlight.on_off_only)
        checks.push_back(check_pwm_frequency(panel.backlight, pwm_frequency(panel, wiring)));
    const auto add_ramp = [&](const std::string& ramp, std::optional<double> ms,
                              const Range& limit) {
        if (ms && !panel.assumed.contains("power.vdd_" + ramp + "_ms"))
            checks.push_back({"", "the board's VDD " + ramp, *ms, "ms", limit});
    };
    add_ramp("rise", wiring.power.vdd_rise_ms, panel.power.vdd_rise_ms);
    add_ramp("fall", wiring.power.vdd_fall_ms, panel.power.vdd_fall_ms);
    append(problems, violations(checks));

    const std::string& mapping = wiring.display.mapping;
    const Strings& taken = panel.link.mappings;
    if (!mapping.empty() && !taken.empty() && !contains(taken, mapping))
        problems.push_back(fmt::format("the board sends {}; allowed: {}", mapping, join(taken)));
    return problems;
}

Strings datasheet_problems(const Panel& panel, const Mode& mode, const Wiring& wiring) {
    Strings problems = violations(panel, mode);
    append(problems, board_violations(panel, wiring));
    return problems;
}

} // namespace panelctl
