#include "board/wiring.hpp"

#include "base/text.hpp"
#include "panel/duty.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

std::optional<LineWiring> read_line(const Table& table, std::string_view key) {
    if (!table.has(key))
        return std::nullopt;
    LineWiring wiring;
    if (table.has_table(key)) {
        const Table entry = table.table(key);
        entry.allow({"line", "active_low", "open_drain"});
        wiring = {entry.required("line", entry.text("line")),
                  entry.flag("active_low").value_or(false), entry.flag("open_drain")};
    } else {
        wiring.line = *table.text(key);
    }
    if (wiring.line.empty())
        throw table.error(key, "is empty. Leave it out if it is not wired.");
    return wiring;
}

Wiring::Display read_display(const Table& table) {
    table.allow(
        {"device", "connector", "pixel_format", "mapping", "mirror_x", "mirror_y", "rotation"});
    return {table.name("device").value_or(""),
            table.name("connector").value_or(""),
            table.choice("pixel_format", {"xrgb8888", "rgb565"}).value_or(""),
            table.choice("mapping", lvds_mappings()).value_or(""),
            table.flag("mirror_x").value_or(false),
            table.flag("mirror_y").value_or(false),
            read_rotation(table)};
}

Wiring::Supply read_supply(const Table& table) {
    table.allow({"vdd", "transmitter", "vdd_rise_ms", "vdd_fall_ms"});
    return {read_line(table, "vdd"), read_line(table, "transmitter"),
            table.number("vdd_rise_ms", delay_bounds), table.number("vdd_fall_ms", delay_bounds)};
}

Wiring::Lamp read_lamp(const Table& table) {
    table.allow({"blen", "supply", "pwm", "device", "frequency_hz", "inverted", "brightness"});
    Wiring::Lamp lamp{read_line(table, "blen"), read_line(table, "supply")};
    if (const auto pwm = table.text("pwm")) {
        lamp.pwm = PwmWiring::parse(*pwm);
        if (!lamp.pwm)
            throw table.error("pwm", "must be CHIP:CHANNEL, such as \"2080000.pwm:0\"");
    }
    lamp.device = table.text("device").value_or("");
    if (lamp.pwm && !lamp.device.empty())
        throw table.error("device", "and backlight.pwm both dim the backlight. Keep one.");
    lamp.frequency_hz = table.number("frequency_hz", pwm_bounds);
    lamp.inverted = table.flag("inverted").value_or(false);
    if (lamp.inverted && !lamp.device.empty())
        throw table.error("inverted", "is the device tree's to say when the kernel owns the PWM");
    lamp.brightness = table.number("brightness", {0, 100, "%"}).value_or(lamp.brightness);
    return lamp;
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

Strings Wiring::strap_conditions() const {
    return {display.mapping, display.mirror_x ? "mirror-x" : "",
            display.mirror_y ? "mirror-y" : ""};
}

Wiring read_board_file(const Path& path) {
    const Table file = Table::parse(read_text(path, limits::settings_bytes), display_name(path));
    file.require_format(board_format);
    file.allow({"format", "display", "power", "backlight", "straps"});
    Wiring wiring{display_name(path), read_display(file.table("display")),
                  read_supply(file.table("power")), read_lamp(file.table("backlight"))};

    const Table straps = file.table("straps");
    if (straps.keys().size() > limits::straps)
        throw file.error("straps", fmt::format("has more than {} entries", limits::straps));
    for (const std::string& name : straps.keys())
        wiring.straps[name] = *read_line(straps, name);
    return wiring;
}

double pwm_frequency(const Panel& panel, const Wiring& wiring) {
    constexpr double usual_hz = 1000;
    const Range& allowed = panel.backlight.pwm_hz;
    return wiring.backlight.frequency_hz.value_or(
        allowed.allows(usual_hz) ? usual_hz : allowed.clamp(allowed.typ.value_or(usual_hz)));
}

void require_fit(const Panel& panel, const Wiring& wiring) {
    Strings names;
    bool mirrors_x = false;
    bool mirrors_y = false;
    for (const Strap& strap : panel.straps) {
        names.push_back(strap.name);
        if (!wiring.straps.contains(strap.name))
            continue;
        mirrors_x |= contains(strap.when, "mirror-x");
        mirrors_y |= contains(strap.when, "mirror-y");
        if (strap.selects_mapping() && wiring.display.mapping.empty())
            throw bad_input("{}: straps.{} is wired, but its level depends on display.mapping, "
                            "which is missing. Give the device tree's data-mapping.",
                            wiring.origin, strap.name);
    }
    for (const auto& [name, line] : wiring.straps)
        if (!contains(names, name))
            throw bad_input("{}: {} has no strap \"{}\". {}", wiring.origin, panel.model, name,
                            suggest(name, names));
    if ((wiring.display.mirror_x && !mirrors_x) || (wiring.display.mirror_y && !mirrors_y))
        throw bad_input("{}: mirroring is asked for, but no wired strap of {} does it",
                        wiring.origin, panel.model);
}

Strings unwired_parts(const Panel& panel, const Wiring& wiring) {
    Strings parts;
    const Wiring::Lamp& lamp = wiring.backlight;
    if (!wiring.power.vdd)
        parts.emplace_back("VDD");
    if (!lamp.blen)
        parts.emplace_back("BLEN");
    if (!lamp.pwm && lamp.device.empty())
        parts.emplace_back("PWM");
    for (const Strap& strap : panel.straps)
        if (!wiring.straps.contains(strap.name))
            parts.push_back(upper(strap.name));
    return parts;
}

Strings datasheet_problems(const Panel& panel, const Mode& mode, const Wiring& wiring) {
    Strings problems = violations(panel, mode);
    std::vector checks{check_pwm_frequency(panel.backlight, pwm_frequency(panel, wiring))};
    if (const auto rise = wiring.power.vdd_rise_ms)
        checks.push_back({"", "the board's VDD rise", *rise, "ms", panel.power.vdd_rise_ms});
    if (const auto fall = wiring.power.vdd_fall_ms;
        fall && !panel.assumed.contains("power.vdd_fall_ms"))
        checks.push_back({"", "the board's VDD fall", *fall, "ms", panel.power.vdd_fall_ms});
    for (const Check& check : checks)
        if (!check.ok())
            problems.push_back(check.describe());

    const std::string& mapping = wiring.display.mapping;
    const Strings& taken = panel.link.mappings;
    if (!mapping.empty() && !taken.empty() && !contains(taken, mapping))
        problems.push_back(fmt::format("the board sends {}; allowed: {}", mapping, join(taken)));
    return problems;
}

} // namespace panelctl
