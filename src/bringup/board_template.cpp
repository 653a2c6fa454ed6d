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

std::string display_keys(const Inventory& inventory) {
    const auto keys = [](const char* prefix, const Card& card, const Connector& connector) {
        return fmt::format("{0}device = {1}\n{0}connector = {2}\n", prefix,
                           toml_string(card.device), toml_string(connector.name));
    };
    try {
        const Output output = find_output("", "");
        return keys("", output.card, output.connector);
    } catch (const Error&) {
        std::string text;
        for (const Card& card : inventory.cards)
            for (const Connector& connector : card.connectors)
                text += keys("#", card, connector);
        return text.empty() ? "# No card was found.\n" : "# Choose one pair.\n" + text;
    }
}

} // namespace

std::string board_template(const Inventory& inventory) {
    Strings lines;
    Strings chips;
    for (const GpioChip& chip : inventory.gpio.chips) {
        chips.push_back(chip.label);
        for (const GpioLine& line : chip.lines)
            if (!line.used && !line.name.empty())
                lines.push_back(line.name);
    }
    Strings pwms;
    for (const PwmChip& chip : inventory.pwm)
        pwms.push_back(chip.device + ":0");
    Strings backlights;
    for (const BacklightDevice& device : inventory.backlights)
        backlights.push_back(device.name());

    return fmt::format(
        R"(# The board's wiring; see panelctl-board(5). Fill it in from the schematic.
# What stays commented out is not wired, and is skipped.
format = {}

[display]
{}#mapping = "vesa-24"      # LVDS: the device tree's data-mapping

# A line is "NAME", "CHIP:OFFSET" or {{ line = "NAME", active_low = true }}.
{}{}[power]
#vdd = ""
#transmitter = ""         # the LVDS transmitter's supply

{}{}[backlight]
#blen = ""
#supply = ""
#pwm = ""                 # CHIP:CHANNEL
#frequency_hz = 1000
#inverted = false
#device = ""              # in place of pwm, where the kernel owns it

# By their names in `panelctl show PANEL`.
[straps]
#sellvds = ""
)",
        board_format, display_keys(inventory), comment_list("Free lines", lines),
        comment_list("Chips", chips), comment_list("PWMs", pwms),
        comment_list("Backlight devices", backlights));
}

} // namespace panelctl
