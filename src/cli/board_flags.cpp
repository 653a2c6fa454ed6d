#include "cli/flags.hpp"

#include "panel/catalog.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

Wiring board_file(const Arguments& arguments) {
    if (const auto path = arguments.text("--board"))
        return read_board_file(*path);
    const auto name = arguments.text("--name");
    if (const Path own = config_folder() / ("board-" + name.value_or("") + ".toml");
        name && is_present(own))
        return read_board_file(own);
    const Path usual = config_folder() / "board.toml";
    return is_present(usual) ? read_board_file(usual) : Wiring{};
}

/// The flag replaces the GPIO line's name. Its polarity and drive stay as the board file says.
void override_line(std::optional<LineWiring>& wiring, const Arguments& arguments,
                   std::string_view flag) {
    const auto line = arguments.text(flag);
    if (!line)
        return;
    if (line->empty())
        throw bad_input("{}: give a GPIO line's name, or CHIP:OFFSET", flag);
    wiring = wiring.value_or(LineWiring{});
    wiring->line = *line;
}

Wiring with_flags(Wiring wiring, const Arguments& arguments) {
    wiring.display.device = arguments.text("--device").value_or(wiring.display.device);
    wiring.display.connector = arguments.text("--connector").value_or(wiring.display.connector);
    override_line(wiring.power.vdd, arguments, "--vdd");

    Wiring::Backlight& backlight = wiring.backlight;
    override_line(backlight.blen, arguments, "--blen");
    if (const auto pwm = arguments.text("--pwm")) {
        backlight.pwm = PwmWiring::parse(*pwm);
        backlight.device.clear();
        if (!backlight.pwm)
            throw bad_input("--pwm: \"{}\" is not CHIP:CHANNEL, such as pwmchip0:0", *pwm);
    }
    if (const auto text = arguments.text("--pwm-frequency"); text && is_step(*text))
        throw bad_input("--pwm-frequency: \"{}\" is a step. Give the frequency itself.", *text);
    if (const auto hz = arguments.number("--pwm-frequency", pwm_bounds))
        backlight.frequency_hz = hz;
    return wiring;
}

} // namespace

Options board_options() {
    return {
        board_option,
        {"--device", "CARD", "The DRM card, by path, name, number or driver"},
        {"--connector", "NAME", "The connector, such as LVDS-1, or the panel's device-tree path"},
        {"--vdd", "LINE", "The GPIO line that switches VDD: its name, or CHIP:OFFSET"},
        {"--blen", "LINE", "The GPIO line that enables the backlight"},
        {"--pwm", "CHIP:CHANNEL", "The PWM that dims the backlight"},
        pwm_frequency_option,
    };
}

Wiring wiring_from_flags(const Arguments& arguments) {
    return with_flags(arguments.has("--board") ? board_file(arguments) : Wiring{}, arguments);
}

Wiring requested_wiring(const Arguments& arguments) {
    return with_flags(board_file(arguments), arguments);
}

Wiring with_mapping_flag(Wiring wiring, const Panel& panel, const Arguments& arguments) {
    if (!arguments.has("--mapping"))
        return wiring;
    if (panel.link.type != Link::Type::lvds)
        throw bad_input("--mapping is for LVDS, and {} is not an LVDS panel: it has {}",
                        panel.model, panel.link.describe());
    wiring.display.mapping = *arguments.choice("--mapping", lvds_mappings);
    return wiring;
}

} // namespace panelctl
