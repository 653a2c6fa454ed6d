#include "cli/convert/export_board.hpp"

#include <algorithm>

namespace panelctl {
namespace {

bool is_label(std::string_view text) {
    const std::string lowered = lower(text);
    return !text.empty() && text[0] > '9' &&
           lowered.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos;
}

/// People copy a label with the & that it has in a device tree.
std::string_view without_ampersand(std::string_view text) {
    text = trim(text);
    return text.substr(text.starts_with('&') ? 1 : 0);
}

/// `wired` is what the board file has: a line's name, or a chip and a number.
std::optional<TreeOutput> tree_output(const std::optional<std::string>& wired,
                                      const Arguments& arguments, const char* flag) {
    if (const auto given = arguments.text(flag)) {
        const auto parts = PwmWiring::parse(without_ampersand(*given));
        if (!parts || !is_label(parts->chip))
            throw bad_input(
                "{}: \"{}\" is not a device-tree label and a number, such as gpio1:5 or pwm1:0",
                flag, *given);
        return TreeOutput{parts->chip, parts->channel};
    }
    if (!wired)
        return std::nullopt;
    const auto parts = PwmWiring::parse(*wired);
    // These are the kernel's names for its devices, and follow the order of probing.
    if (parts && is_label(parts->chip) && !parts->chip.starts_with("gpiochip") &&
        !parts->chip.starts_with("pwmchip"))
        return TreeOutput{parts->chip, parts->channel};
    return TreeOutput{.index = parts ? parts->channel : 0,
                      .wanted =
                          fmt::format("\"{}\", which is no device-tree label. Give {} LABEL:NUMBER",
                                      *wired, flag)};
}

std::optional<TreeOutput> tree_line(const std::optional<LineWiring>& line,
                                    const Arguments& arguments, const char* flag,
                                    bool open_drain = false) {
    auto output = tree_output(line ? std::optional(line->line) : std::nullopt, arguments, flag);
    if (output) {
        output->inverted = line && line->active_low;
        output->open_drain = line ? line->open_drain.value_or(open_drain) : open_drain;
    }
    return output;
}

Strings endpoints(const Panel& panel, const Arguments& arguments) {
    const auto given = arguments.text("--endpoint");
    if (!given)
        return {};
    Strings labels;
    for (const std::string_view label : split(*given, ','))
        if (!is_label(labels.emplace_back(without_ampersand(label))))
            throw bad_input("--endpoint: \"{}\" is not a device-tree label", label);
    if (panel.link.channels == 2 && (labels.size() != 2 || labels[0] == labels[1]))
        throw bad_input("--endpoint: {} has two channels. Give both labels as ODD,EVEN.",
                        panel.model);
    if (panel.link.channels == 1 && labels.size() != 1)
        throw bad_input("--endpoint: {} has one channel. Give one label.", panel.model);
    return labels;
}

} // namespace

Options tree_options() {
    return {
        {"--endpoint", "LABEL[,LABEL]", "The display controller's endpoint; odd pixels first"},
        {"--vdd-gpio", "LABEL:OFFSET", "VDD's switch, as the device tree names it"},
        {"--transmitter-gpio", "LABEL:OFFSET", "The transmitter's switch"},
        {"--blen-gpio", "LABEL:OFFSET", "The backlight enable line"},
        {"--lamp-gpio", "LABEL:OFFSET", "The switch of the backlight's supply"},
        {"--pwm-node", "LABEL:CHANNEL", "The backlight's PWM"},
    };
}

ExportBoard export_board(const Panel& panel, const Wiring& wiring, const Arguments& arguments) {
    const Wiring::Lamp& lamp = wiring.backlight;
    const Options flags = tree_options();
    ExportBoard board{
        .mapping = wiring.display.mapping,
        .strap_conditions = wiring.strap_conditions(),
        .endpoints = endpoints(panel, arguments),
        .vdd = tree_line(wiring.power.vdd, arguments, "--vdd-gpio"),
        .transmitter = tree_line(wiring.power.transmitter, arguments, "--transmitter-gpio"),
        .vdd_rise_ms = wiring.power.vdd_rise_ms,
        .vdd_fall_ms = wiring.power.vdd_fall_ms,
        .blen = tree_line(lamp.blen, arguments, "--blen-gpio", panel.backlight.enable_open_drain),
        .backlight_supply = tree_line(lamp.supply, arguments, "--lamp-gpio"),
        .pwm = tree_output(
            lamp.pwm ? std::optional(fmt::format("{}:{}", lamp.pwm->chip, lamp.pwm->channel))
                     : std::nullopt,
            arguments, "--pwm-node"),
        .backlight_device = lamp.device,
        .pwm_hz = pwm_frequency(panel, wiring),
        .brightness_percent = lamp.brightness,
        .joins_a_tree = std::any_of(flags.begin(), flags.end(),
                                    [&](const Option& flag) { return arguments.has(flag.name); }),
    };
    if (board.pwm)
        board.pwm->inverted = lamp.inverted;
    return board;
}

} // namespace panelctl
