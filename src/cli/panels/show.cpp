#include "cli/commands.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

std::string assumed(const Panel& panel, std::string_view section, std::string_view key) {
    return panel.assumed.contains(fmt::format("{}.{}", section, key)) ? "assumed" : "";
}

std::vector<Strings> timing_rows(const Panel& panel, const Mode& mode) {
    return mapped(check_mode(panel, mode), [&](const Check& check) {
        return check_row(check, assumed(panel, "timing", check.key));
    });
}

std::vector<Strings> link_rows(const Panel& panel, const Mode& mode) {
    const Link& link = panel.link;
    const auto active = [](bool high) { return high ? "active high" : "active low"; };
    std::vector<Strings> rows{
        {"type", link.describe(), assumed(panel, "link", "type")},
        {"hsync", active(mode.h.sync_high), assumed(panel, "link", "hsync")},
        {"vsync", active(mode.v.sync_high), assumed(panel, "link", "vsync")},
        {"DE", active(link.de_high), assumed(panel, "link", "de")},
    };
    if (link.type == Link::Type::lvds)
        rows.push_back({"mappings", link.mappings.empty() ? "not stated" : join(link.mappings),
                        assumed(panel, "link", "mappings")});
    else if (link.type == Link::Type::parallel)
        rows.push_back({"samples on", link.samples_on_rising_edge ? "rising edge" : "falling edge",
                        assumed(panel, "link", "samples_on")});
    if (panel.glass.width_mm && panel.glass.height_mm)
        rows.push_back({"active area",
                        fmt::format("{} x {} mm", *panel.glass.width_mm, *panel.glass.height_mm),
                        assumed(panel, "glass", "width_mm")});
    return rows;
}

std::vector<Strings> power_table(const Panel& panel) {
    std::vector<Strings> rows;
    for (const auto& [key, member] : power_rows)
        if (panel.sequence.empty() || !has_part(key, "signal"))
            rows.push_back({panel.power.symbol(key), interval_label(key),
                            (panel.power.*member).describe() + " ms",
                            assumed(panel, "power", key)});
    return rows;
}

std::vector<Strings> step_rows(const Steps& steps) {
    return mapped(steps, [&](const Step& step) {
        return Strings{std::to_string(&step - steps.data() + 1), step.describe(SIZE_MAX),
                       step.symbol};
    });
}

std::vector<Strings> spi_rows(const Panel& panel) {
    if (!panel.spi)
        return {};
    const Spi& spi = *panel.spi;
    return {{"words", fmt::format("{}-bit", spi.bits), assumed(panel, "spi", "words")},
            {"mode", std::to_string(spi.mode), assumed(panel, "spi", "mode")},
            {"clock", "at most " + format_number(spi.max_khz) + " kHz",
             assumed(panel, "spi", "max_khz")},
            {"chip select", spi.select_each_word ? "for each word" : "for each command",
             assumed(panel, "spi", "select")}};
}

std::vector<Strings> backlight_rows(const Panel& panel, const Check& pwm, const DutyRange& duty) {
    std::vector<Strings> rows{
        check_row(pwm, assumed(panel, "backlight", "pwm_hz")),
        {"duty", duty.describe(), "", assumed(panel, "backlight", "duty_percent")}};
    if (const double percent = panel.backlight.uneven_below_percent; percent > 0)
        rows.push_back({"uneven below", format_number(percent) + "%", "",
                        assumed(panel, "backlight", "uneven_below_percent")});
    if (panel.backlight.enable_open_drain)
        rows.push_back({"BLEN", "open-drain", "", assumed(panel, "backlight", "enable")});
    return rows;
}

std::vector<Strings> strap_rows(const Panel& panel, const Strings& conditions) {
    const auto level = [](bool high) { return high ? "high" : "low"; };
    return mapped(panel.straps, [&](const Strap& strap) {
        return Strings{upper(strap.name), level(strap.level_for(conditions)),
                       fmt::format("{} for {}", level(strap.level), join(strap.when))};
    });
}

std::vector<Strings> inspection_rows(const Panel& panel) {
    constexpr std::string_view prefix = "inspection.";
    std::vector<Strings> rows;
    for (const std::string& key : panel.assumed)
        if (key.starts_with(prefix))
            rows.push_back({key.substr(prefix.size()), "assumed"});
    return rows;
}

Json as_json(const Panel& panel, const Mode& mode, const Check& pwm, const DutyRange& duty,
             const Strings& conditions) {
    Json json{{"name", panel.name},
              {"model", panel.model},
              {"vendor", panel.vendor},
              {"datasheet", panel.datasheet},
              {"link", panel.link.describe()},
              {"mode", mode},
              {"checks", check_mode(panel, mode)},
              {"backlight", {{"pwm", pwm}, {"duty", duty.describe()}}},
              {"straps", Json::object()},
              {"assumed", panel.assumed},
              {"notes", panel.notes}};
    json["backlight"]["least_percent"] = rounded(duty.nearest(1e-9));
    for (const auto& [key, member] : power_rows)
        json["power"][std::string(key)] = panel.power.*member;
    const Sequence lists = sequence_of(panel);
    for (const auto& [name, steps] : {std::pair{"up", &lists.up}, {"down", &lists.down}})
        for (const Step& step : *steps)
            json["sequence"][name].push_back(step.describe(SIZE_MAX));
    for (const Strap& strap : panel.straps)
        json["straps"][strap.name] = strap.level_for(conditions) ? "high" : "low";
    return json;
}

Exit show(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const Mode mode = requested_mode(panel, arguments);
    const Wiring wiring = requested_wiring(arguments);
    const Check pwm = check_pwm_frequency(panel.backlight, pwm_frequency(panel, wiring));
    const DutyRange duty(panel.backlight, pwm.value);
    const Strings conditions = wiring.strap_conditions();
    const Strings problems = datasheet_problems(panel, mode, wiring);

    Json json = as_json(panel, mode, pwm, duty, conditions);
    json["violations"] = problems;
    std::string text =
        columns({{std::string(trim(panel.vendor + " " + panel.model)), panel.datasheet},
                 {mode.describe()}});
    text += section(panel.link.channels == 1
                        ? "Timing"
                        : "Timing, both channels together: twice the datasheet's clock and counts",
                    timing_rows(panel, mode));
    text += section("Link", link_rows(panel, mode));
    text += section("Power", power_table(panel));
    text += section(trim("Power-up sequence  " + assumed(panel, "sequence", "up")),
                    step_rows(panel.sequence.up));
    text += section(trim("Power-down sequence  " + assumed(panel, "sequence", "down")),
                    step_rows(panel.sequence.down));
    text += section("SPI", spi_rows(panel));
    text += section("Backlight", backlight_rows(panel, pwm, duty));
    text += section("Straps", strap_rows(panel, conditions));
    text += section("Inspection rules that the datasheet leaves open", inspection_rows(panel));
    text += section("Notes", mapped(panel.notes, [](const auto& note) { return Strings{note}; }));
    print_either(arguments, json, text);
    flush_output();
    try {
        require_within_datasheet(panel, problems, arguments.has("--force"));
    } catch (const Error& error) {
        return report(error, false); // The JSON has been printed, and lists the same problems.
    }
    return Exit::ok;
}

} // namespace

Command show_command() {
    return {
        "show", "Print a panel's values beside its datasheet limits",
        concat({{panel_operand, board_option, pwm_frequency_option, force_option}, mode_options()}),
        show};
}

} // namespace panelctl
