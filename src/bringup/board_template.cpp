#include "bringup/board_template.hpp"

#include "base/table.hpp"
#include "bringup/inventory.hpp"

namespace panelctl {
namespace {

/// `items` as comment lines of about 80 columns.
std::string comment_list(std::string_view heading, const Strings& items) {
    std::string text = fmt::format("# {}:{}", heading, items.empty() ? " none" : "");
    for (const std::string& item : items) {
        const std::string quoted = " " + toml_string(item);
        if (text.size() - (text.rfind('\n') + 1) + quoted.size() > 80) // npos + 1 is 0
            text += "\n#  ";
        text += quoted;
    }
    return text + '\n';
}

std::string output_choices(const Inventory& inventory) {
    std::string text;
    for (const Card& card : inventory.cards)
        for (const Connector& connector : card.connectors)
            text += fmt::format("#device = {}\n#connector = {}\n", toml_string(card.device),
                                toml_string(connector.name));
    return text.empty() ? "# No card was found.\n" : "# Choose one pair.\n" + text;
}

std::string line_choices(const Inventory& inventory) {
    Strings lines;
    Strings chips;
    for (const GpioChip& chip : inventory.gpio.chips) {
        chips.push_back(chip.label);
        for (const GpioLine& line : chip.lines)
            if (!line.used && !line.name.empty())
                lines.push_back(line.name);
    }
    return comment_list("Free lines", lines) + comment_list("Chips", chips);
}

std::string dimmer_choices(const Inventory& inventory) {
    Strings pwms;
    for (const PwmChip& chip : inventory.pwm)
        pwms.push_back(chip.device + ":0");
    Strings backlights;
    for (const BacklightDevice& device : inventory.backlights)
        backlights.push_back(device.name());
    return comment_list("PWMs", pwms) + comment_list("Backlight devices", backlights);
}

// Each of these is a value as TOML, and empty for one that is not given.

std::string toml_value(const std::string& text) {
    return text.empty() ? "" : toml_string(text);
}

std::string toml_value(bool flag) {
    return flag ? "true" : "";
}

std::string toml_value(double number) {
    return format_number(number);
}

std::string toml_value(int number) {
    return std::to_string(number);
}

std::string toml_value(const PwmWiring& pwm) {
    return toml_string(fmt::format("{}:{}", pwm.chip, pwm.channel));
}

std::string toml_value(const LineWiring& line) {
    return fmt::format("{{ line = {}, active_low = {}{} }}", toml_string(line.line),
                       line.active_low,
                       line.open_drain ? fmt::format(", open_drain = {}", *line.open_drain) : "");
}

template <class Value>
std::string toml_value(const std::optional<Value>& value) {
    return value ? toml_value(*value) : "";
}

/// The keys of one table of the file.
template <class Part>
class Keys {
public:
    Keys(std::string& text, const Part& ours, const Part& kernels)
        : text_(text), ours_(ours), kernels_(kernels) {}

    /// With no `example`, a key that has no value is left out.
    template <class Value>
    Keys& add(std::string_view key, Value Part::*member, std::string_view example = {},
              std::string_view remark = {}) {
        if (const std::string value = toml_value(ours_.*member); !value.empty())
            text_ += fmt::format("{} = {}\n", key, value);
        else if (const std::string held = toml_value(kernels_.*member); !held.empty())
            text_ += fmt::format("#{} = {}   # the kernel's\n", key, held);
        else if (!remark.empty())
            text_ += fmt::format("{:25} # {}\n", fmt::format("#{} = {}", key, example), remark);
        else if (!example.empty())
            text_ += fmt::format("#{} = {}\n", key, example);
        return *this;
    }

private:
    std::string& text_;
    const Part& ours_;
    const Part& kernels_;
};

std::string named_lines(const std::map<std::string, LineWiring>& lines) {
    std::string text;
    for (const auto& [name, line] : lines)
        text += fmt::format("{} = {}\n", toml_string(name), toml_value(line));
    return text;
}

} // namespace

std::string board_template(const Wiring& wiring, const Wiring& kernels,
                           const Inventory* inventory) {
    using Screen = Wiring::Display;
    using Supply = Wiring::Power;
    using Light = Wiring::Backlight;
    using SpiLines = Wiring::SpiBus;
    constexpr std::string_view blank = "\"\"";

    std::string text =
        fmt::format("# The board's wiring; see panelctl-board(5). Fill it in from the schematic.\n"
                    "# What stays commented out, panelctl does not switch.\n"
                    "format = {}\n\n[display]\n",
                    board_format);
    if (inventory && wiring.display.connector.empty())
        text += output_choices(*inventory);
    Keys(text, wiring.display, kernels.display)
        .add("device", &Screen::device)
        .add("connector", &Screen::connector)
        .add("mapping", &Screen::mapping, "\"vesa-24\"", "LVDS: the device tree's data-mapping")
        .add("rotation", &Screen::rotation)
        .add("pixel_format", &Screen::pixel_format)
        .add("mirror_x", &Screen::mirror_x)
        .add("mirror_y", &Screen::mirror_y);

    text += "\n# A line is \"NAME\", \"CHIP:OFFSET\" or { line = \"NAME\", active_low = true }.\n";
    if (kernels.power.vdd || kernels.power.enable || kernels.backlight.blen ||
        kernels.backlight.pwm)
        text +=
            "# `panelctl export --format dtb --take-lines` frees those that are the kernel's.\n";
    text += (inventory ? line_choices(*inventory) : "") + "[power]\n";
    Keys(text, wiring.power, kernels.power)
        .add("vdd", &Supply::vdd, blank)
        .add("enable", &Supply::enable, blank, "the panel's own enable pin")
        .add("transmitter", &Supply::transmitter, blank, "the LVDS transmitter's supply")
        .add("vdd_rise_ms", &Supply::vdd_rise_ms)
        .add("vdd_fall_ms", &Supply::vdd_fall_ms)
        .add("when_blanked", &Supply::when_blanked);

    text += '\n' + (inventory ? dimmer_choices(*inventory) : "") + "[backlight]\n";
    Keys(text, wiring.backlight, kernels.backlight)
        .add("blen", &Light::blen, blank)
        .add("supply", &Light::supply, blank)
        .add("pwm", &Light::pwm, blank, "CHIP:CHANNEL")
        .add("frequency_hz", &Light::frequency_hz, "1000")
        .add("inverted", &Light::inverted, "false")
        .add("device", &Light::device, blank, "in place of pwm, where the kernel owns it");
    if (wiring.backlight.brightness != Light{}.brightness)
        text += fmt::format("brightness = {}\n", toml_value(wiring.backlight.brightness));

    text += "\n# By their names in `panelctl show PANEL`.\n[straps]\n";
    text += wiring.straps.empty() ? "#sellvds = \"\"\n" : named_lines(wiring.straps);
    if (!wiring.lines.empty())
        text += "\n[lines]\n" + named_lines(wiring.lines);
    if (wiring.spi.wired())
        Keys(text += "\n[spi]\n", wiring.spi, kernels.spi)
            .add("device", &SpiLines::device)
            .add("sck", &SpiLines::sck)
            .add("mosi", &SpiLines::mosi)
            .add("cs", &SpiLines::cs)
            .add("dc", &SpiLines::dc);
    return text;
}

} // namespace panelctl
