#include "bringup/inventory.hpp"

#include "formats/comment.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

std::string comment_list(const std::string& heading, const Strings& items) {
    const std::string list = items.empty() ? "none" : join(mapped(items, toml_string), " ");
    return comment_lines("#", heading + ": " + list, 2);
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
    for (const GpioChip& chip : inventory.gpio.chips)
        for (const GpioLine& line : chip.lines)
            if (!line.used && !line.name.empty())
                lines.push_back(line.name);
    return comment_list("Free lines", lines) +
           comment_list("Chips", mapped(inventory.gpio.chips, &GpioChip::label));
}

std::string dimmer_choices(const Inventory& inventory) {
    const Strings pwms = mapped(inventory.pwm, [](auto& chip) { return chip.device + ":0"; });
    return comment_list("PWMs", pwms) +
           comment_list("Backlight devices", mapped(inventory.backlights, &BacklightDevice::name));
}

/// Empty for a value that is not given.
template <class Value>
std::string toml_value(const Value& value) {
    if constexpr (requires { value.has_value(); })
        return value ? toml_value(*value) : "";
    else if constexpr (std::is_same_v<Value, bool>)
        return value ? "true" : "";
    else if constexpr (std::is_arithmetic_v<Value>)
        return format_number(value);
    else if constexpr (std::is_same_v<Value, PwmWiring>)
        return toml_string(value.name());
    else if constexpr (std::is_same_v<Value, LineWiring>)
        return fmt::format(
            "{{ line = {}, active_low = {}{} }}", toml_string(value.line), value.active_low,
            value.open_drain ? fmt::format(", open_drain = {}", *value.open_drain) : "");
    else
        return value.empty() ? "" : toml_string(value);
}

std::string named_lines(const std::map<std::string, LineWiring>& lines) {
    std::string text;
    for (const auto& [name, line] : lines)
        text += fmt::format("{} = {}\n", toml_string(name), toml_value(line));
    return text;
}

std::optional<LineWiring> as_wiring(const std::optional<TreeLine>& line) {
    if (!line || !line->offset)
        return std::nullopt;
    return LineWiring{line->name(), line->active_low,
                      line->open_drain ? std::optional(true) : std::nullopt};
}

/// The GPIO lines and the PWM that the kernel holds for this panel.
Wiring held_by_kernel(const PanelChain& chain) {
    Wiring held;
    if (!chain.supplies.empty())
        held.power.vdd = as_wiring(chain.supplies.front().line);
    held.power.enable = as_wiring(chain.enable);
    const TreeBacklight backlight = chain.backlight.value_or(TreeBacklight{});
    held.backlight.blen = as_wiring(backlight.enable);
    if (backlight.supply)
        held.backlight.supply = as_wiring(backlight.supply->line);
    if (const auto& pwm = backlight.pwm) {
        held.backlight.pwm = {pwm->chip->path(), static_cast<int>(pwm->channel)};
        held.backlight.inverted = pwm->inverted;
        held.backlight.frequency_hz = pwm->hertz();
    }
    return held;
}

} // namespace

std::string board_template(const Wiring& wiring, const Wiring& held, const Inventory* inventory) {
    std::string text =
        fmt::format("# The board's wiring; see panelctl-board(5). Fill it in from the schematic.\n"
                    "# panelctl does not switch a part that stays commented out.\n"
                    "format = {}\n\n[display]\n",
                    board_format);
    const auto add = [&](std::string_view key, const auto& given) {
        const std::string value = toml_value(given);
        text += value.empty() ? "" : fmt::format("{} = {}\n", key, value);
        return !value.empty();
    };
    // A key without a value is commented out, with the kernel's value or else with an example.
    const auto offer = [&](std::string_view key, const auto& given, const auto& kernels,
                           std::string_view remark = "", std::string_view example = "\"\"") {
        if (add(key, given))
            return;
        if (const std::string value = toml_value(kernels); !value.empty())
            text += fmt::format("#{} = {}   # the kernel's\n", key, value);
        else if (const std::string line = fmt::format("#{} = {}", key, example); remark.empty())
            text += line + '\n';
        else
            text += fmt::format("{:25} # {}\n", line, remark);
    };

    const auto& [origin, display, power, backlight, spi, straps, lines] = wiring;
    if (inventory && display.connector.empty())
        text += output_choices(*inventory);
    add("device", display.device);
    add("connector", display.connector);
    offer("mapping", display.mapping, false, "LVDS: the device tree's data-mapping", "\"vesa-24\"");
    add("rotation", display.rotation);
    add("pixel_format", display.pixel_format);
    add("mirror_x", display.mirror_x);
    add("mirror_y", display.mirror_y);

    text += "\n# A line is \"NAME\", \"CHIP:OFFSET\" or { line = \"NAME\", active_low = true }.\n";
    if (held.power.vdd || held.power.enable || held.backlight.blen || held.backlight.pwm)
        text += "# `panelctl export --format dtb --take-lines` frees the kernel's lines.\n";
    text += (inventory ? line_choices(*inventory) : "") + "[power]\n";
    offer("vdd", power.vdd, held.power.vdd);
    offer("enable", power.enable, held.power.enable, "the panel's own enable pin");
    offer("transmitter", power.transmitter, false, "the LVDS transmitter's supply");
    add("vdd_rise_ms", power.vdd_rise_ms);
    add("vdd_fall_ms", power.vdd_fall_ms);
    add("when_blanked", power.when_blanked);

    text += '\n' + (inventory ? dimmer_choices(*inventory) : "") + "[backlight]\n";
    offer("blen", backlight.blen, held.backlight.blen);
    offer("supply", backlight.supply, held.backlight.supply);
    offer("pwm", backlight.pwm, held.backlight.pwm, "CHIP:CHANNEL");
    offer("frequency_hz", backlight.frequency_hz, held.backlight.frequency_hz, "", "1000");
    offer("inverted", backlight.inverted, held.backlight.inverted, "", "false");
    offer("device", backlight.device, false, "in place of pwm, where the kernel owns it");
    if (backlight.brightness != Wiring::Backlight{}.brightness)
        add("brightness", backlight.brightness);

    text += "\n# By their names in `panelctl show PANEL`.\n[straps]\n";
    text += straps.empty() ? "#sellvds = \"\"\n" : named_lines(straps);
    text += lines.empty() ? "" : "\n[lines]\n" + named_lines(lines);
    text += spi.wired() ? "\n[spi]\n" : "";
    add("device", spi.device);
    add("sck", spi.sck);
    add("mosi", spi.mosi);
    add("cs", spi.cs);
    add("dc", spi.dc);
    return text;
}

std::string board_template(const TreeView& view, const Inventory* inventory) {
    Wiring wiring;
    if (view.output)
        wiring.display = {view.output->card.device, view.output->connector.name};
    wiring.backlight.device = view.backlight_device;
    if (!view.own)
        return board_template(wiring, {}, inventory);
    if (contains(lvds_mappings, view.own->mapping))
        wiring.display.mapping = view.own->mapping;
    wiring.display.rotation = view.own->rotation;
    const Wiring held = held_by_kernel(*view.own);
    if (const auto hertz = held.backlight.frequency_hz; hertz && !pwm_bounds.objection(*hertz))
        wiring.backlight.frequency_hz = hertz;
    return board_template(wiring, held, inventory);
}

} // namespace panelctl
