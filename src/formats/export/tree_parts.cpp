#include "formats/export/tree_nodes.hpp"

#include "formats/export/writers.hpp"
#include "panel/duty.hpp"

namespace panelctl {
namespace {

/// Level N is the allowed duty nearest to N percent, in hundredths of a percent.
std::vector<int> brightness_levels(const DutyRange& duties) {
    std::vector<int> levels;
    for (int percent = 0; percent <= 100; ++percent) {
        const double exact = 100 * duties.nearest(percent);
        const double nearest = std::round(exact);
        const bool allowed = duties.allows(duties.on_time(nearest / 100));
        levels.push_back(
            static_cast<int>(allowed ? nearest : nearest + (nearest < exact ? 1 : -1)));
    }
    return levels;
}

void add_delay(Strings& lines, const TreeNode* old, const char* property, double count) {
    if (!old || old->number(property).value_or(0) < count)
        lines.push_back(fmt::format("{} = <{:.0f}>;", property, count));
}

/// The flags are numbers, so that the text needs no header.
std::string gpio_property(std::string_view name, const TreeOutput& line) {
    const bool banked = line.node && line.node->number("#gpio-cells") == 3U;
    return fmt::format("{} = <{} {} {}>; /* active {}{} */", name, line.reference,
                       banked ? fmt::format("{} {}", line.index / 32, line.index % 32)
                              : std::to_string(line.index),
                       (line.inverted ? 1 : 0) | (line.open_drain ? 6 : 0),
                       line.inverted ? "low" : "high", line.open_drain ? ", open drain" : "");
}

std::string pwms_property(const TreeOutput& pwm, Duration period) {
    const unsigned cells = pwm.node ? pwm.node->number("#pwm-cells").value_or(3) : 3;
    if (cells < (pwm.inverted ? 3 : 2))
        throw bad_input("{} has no cell for the PWM's {}", pwm.node->path(),
                        cells < 2 ? "channel or period" : "polarity");
    const char* polarity = pwm.inverted ? " 1" : " 0";
    return fmt::format("pwms = <{} {} {}{}>;", pwm.reference, pwm.index, period.count(),
                       cells < 3 ? "" : polarity);
}

std::string pointer_to(std::string_view property, const NewNode& node) {
    return fmt::format("{} = <&{}>;", property, node.label);
}

NewNode switch_node(const Panel& panel, std::string_view part, const TreeOutput& line,
                    ExportNotes& notes) {
    NewNode node = regulator_node(panel, part, notes);
    node.statements.push_back(gpio_property("gpio", line));
    if (!line.inverted)
        node.statements.emplace_back("enable-active-high;");
    return node;
}

void add_supplies(const ExportRequest& request, PartNodes& parts, ExportNotes& notes) {
    const ExportBoard& board = request.board;
    if (board.transmitter)
        parts.nodes.push_back(switch_node(request.panel, "transmitter", *board.transmitter, notes));
    if (board.vdd) {
        NewNode vdd = switch_node(request.panel, "vdd", *board.vdd, notes);
        if (board.transmitter) // A regulator's input comes on before it, and goes off after it.
            vdd.statements.push_back(pointer_to("vin-supply", parts.nodes.back()));
        append(vdd.statements, vdd_delays(request, nullptr, notes));
        parts.nodes.push_back(std::move(vdd));
        warn_of_kernel_vdd(request, notes);
    }
    if (board.vdd || board.transmitter)
        parts.panel_properties.push_back(pointer_to("power-supply", parts.nodes.back()));
}

void add_backlight(const ExportRequest& request, PartNodes& parts, ExportNotes& notes) {
    const Panel& panel = request.panel;
    const ExportBoard& board = request.board;
    if (!board.pwm && !board.backlight_device.empty())
        notes.warn("the backlight \"{}\" has a node already, and is not linked to the panel",
                   board.backlight_device);
    if (board.backlight_supply && !board.pwm)
        notes.warn("the backlight's supply is left out: only a PWM backlight has one");
    if (!board.pwm && !board.blen)
        return;

    NewNode node = new_node(panel, "backlight", "backlight");
    Strings& statements = node.statements;
    if (board.pwm) {
        statements = {compatible_property("pwm-backlight", notes),
                      pwms_property(*board.pwm, DutyRange(panel.backlight, board.pwm_hz).period())};
        notes.carried.insert("pwm_hz");
        if (board.backlight_supply) {
            parts.nodes.push_back(switch_node(panel, "lamp", *board.backlight_supply, notes));
            statements.push_back(pointer_to("power-supply", parts.nodes.back()));
        }
        if (board.blen) {
            statements.push_back(gpio_property("enable-gpios", *board.blen));
            append(statements, backlight_delays(request, nullptr, notes));
        }
        append(statements, brightness_table(panel, board.pwm_hz, board.brightness_percent, notes));
    } else {
        statements = {compatible_property("gpio-backlight", notes),
                      gpio_property("gpios", *board.blen)};
    }
    if (board.blen && board.blen->open_drain)
        notes.carried.insert("enable");
    warn_of_kernel_backlight(request, board.pwm && board.blen, notes);
    parts.panel_properties.push_back(pointer_to("backlight", node));
    parts.nodes.push_back(std::move(node));
}

} // namespace

std::vector<WiredPart> wired_parts(ExportBoard& board) {
    std::vector<WiredPart> parts;
    const auto add = [&](std::optional<TreeOutput>& output, const char* name) {
        if (output)
            parts.push_back({&*output, name, &output == &board.pwm});
    };
    add(board.transmitter, "transmitter");
    add(board.vdd, "vdd");
    if (board.pwm)
        add(board.backlight_supply, "lamp");
    add(board.pwm, "pwm");
    add(board.blen, "blen");
    add(board.enable, "enable");
    return parts;
}

NewNode regulator_node(const Panel& panel, std::string_view part, ExportNotes& notes) {
    NewNode node = new_node(panel, part, "regulator");
    node.statements = {compatible_property("regulator-fixed", notes),
                       fmt::format("regulator-name = \"{}\";", node.label)};
    return node;
}

PartNodes part_nodes(const ExportRequest& request, ExportNotes& notes) {
    PartNodes parts;
    add_supplies(request, parts, notes);
    if (request.board.enable)
        parts.panel_properties.push_back(gpio_property("enable-gpios", *request.board.enable));
    add_backlight(request, parts, notes);
    return parts;
}

Strings panel_delays(const ExportRequest& request, ExportNotes& notes) {
    Strings lines;
    for (const KernelDelay& delay : kernel_delays_for(request))
        lines.push_back(
            fmt::format("{}-delay-ms = <{:.0f}>;", delay.name, std::ceil(delay.carry(notes))));
    if (!request.board.vdd_first)
        notes.carried.erase("vdd_to_signal_ms");
    return lines;
}

Strings vdd_delays(const ExportRequest& request, const TreeNode* old, ExportNotes& notes) {
    if (request.binding->has(Binding::delays))
        return {};
    const auto [prepare, enable, disable, unprepare] = kernel_delays_for(request);
    Strings lines;
    add_delay(lines, old, "startup-delay-us", 1e3 * *prepare.ms.min);
    add_delay(lines, old, "off-on-delay-us", 1e3 * unprepare.carry(notes));
    return lines;
}

/// The panel's driver starts the backlight after the signal and stops it before, so the two waits
/// around the enable line are the datasheet's.
Strings backlight_delays(const ExportRequest& request, const TreeNode* old, ExportNotes& notes) {
    if (request.binding->has(Binding::delays))
        return {};
    const auto [prepare, enable, disable, unprepare] = kernel_delays_for(request);
    Strings lines;
    add_delay(lines, old, "post-pwm-on-delay-ms", std::ceil(enable.carry(notes)));
    add_delay(lines, old, "pwm-off-delay-ms", std::ceil(disable.carry(notes)));
    return lines;
}

Strings brightness_table(const Panel& panel, double hertz, double percent, ExportNotes& notes) {
    const DutyRange duties(panel.backlight, hertz);
    std::vector<int> levels = brightness_levels(duties);
    // The driver takes the highest level for 100%, whatever its value.
    if (std::exchange(levels.back(), 10'000) == 10'000)
        notes.carried.insert({"duty_percent", "min_on_us", "min_off_us"});
    else
        notes.warn("brightness 100 is a duty of 100%, which the datasheet forbids");
    std::string table = "brightness-levels = <0";
    for (std::size_t i = 1; i < levels.size(); ++i)
        table += fmt::format("{}{}", i % 10 == 1 ? "\n\t" : " ", levels[i]);
    return {fmt::format("/* Level N is the allowed duty nearest to N%. Allowed: {}. */",
                        duties.describe()),
            table + ">;", fmt::format("default-brightness-level = <{:.0f}>;", std::ceil(percent))};
}

void warn_of_kernel_vdd(const ExportRequest& request, ExportNotes& notes) {
    if (!request.board.vdd_first)
        notes.warn("the kernel starts the video signal before it switches VDD on");
    if (request.binding == &Binding::panel_dpi)
        notes.warn("panel-dpi switches VDD off about 1 s after the video signal stops");
}

void warn_of_kernel_backlight(const ExportRequest& request, bool delayed, ExportNotes& notes) {
    if (request.binding->has(Binding::delays))
        return;
    if (delayed)
        notes.warn("a modeset switches the backlight on, after post-pwm-on-delay-ms");
    else
        notes.warn("a modeset switches the backlight on at once. The kernel can delay it only if "
                   "it has both a PWM and an enable line");
}

} // namespace panelctl
