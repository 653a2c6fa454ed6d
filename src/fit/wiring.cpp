#include "fit/fit.hpp"

namespace panelctl {
namespace {

bool is_label(std::string_view text) {
    return !text.empty() && text[0] > '9' && is_alphanumeric(text, "_");
}

/// People copy a label with the & that it has in a device tree.
std::string_view without_ampersand(std::string_view text) {
    text = trim(text);
    return text.substr(text.starts_with('&') ? 1 : 0);
}

/// A chip by any of the names that a board file may have for it, as far as a tree tells them.
const TreeNode* find_chip(const DeviceTree& tree, const std::string& name, const char* mark) {
    if (const TreeNode* node = tree.resolve(name))
        return node->find(mark) && !node->deleted ? node : nullptr;
    std::vector<const TreeNode*> found;
    for (const TreeNode& node : tree.nodes()) {
        const auto parts = split(node.name, '@');
        if (node.find(mark) && !node.deleted &&
            (equal_ignoring_case(name, node.name) ||
             equal_ignoring_case(name, fmt::format("{}.{}", parts.back(), parts.front()))))
            found.push_back(&node);
    }
    return found.size() == 1 ? found.front() : nullptr;
}

std::optional<TreeOutput> find_named_line(const DeviceTree& tree, const std::string& name) {
    std::vector<TreeOutput> found;
    for (const TreeNode& node : tree.nodes())
        if (const TreeProperty* names = node.find("gpio-line-names"); names && !node.deleted) {
            int index = 0;
            for (const std::string_view each : split(names->bytes, '\0'))
                if (++index; equal_ignoring_case(each, name))
                    found.push_back({.index = index - 1, .node = &node});
        }
    return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
}

struct OutputFinder {
    const DeviceTree* tree;
    const NodeFlags& flags;

    std::optional<TreeOutput> line(const std::optional<LineWiring>& wired, const char* flag,
                                   bool open_drain = false) const {
        auto output = find(wired ? std::optional(wired->line) : std::nullopt, flag, "#gpio-cells");
        if (output) {
            output->inverted = wired && wired->active_low;
            output->open_drain = wired ? wired->open_drain.value_or(open_drain) : open_drain;
        }
        return output;
    }

    std::optional<TreeOutput> pwm(const Wiring::Backlight& lamp) const {
        auto output = find(lamp.pwm ? std::optional(lamp.pwm->name()) : std::nullopt, "--pwm-node",
                           "#pwm-cells");
        if (output)
            output->inverted = lamp.inverted;
        return output;
    }

    std::optional<TreeOutput> on_chip(const std::optional<PwmWiring>& parts,
                                      const char* mark) const {
        const TreeNode* node = parts && tree ? find_chip(*tree, parts->chip, mark) : nullptr;
        if (node)
            return TreeOutput{.index = parts->channel, .node = node};
        if (parts && !tree && is_label(parts->chip))
            return TreeOutput{'&' + parts->chip, parts->channel};
        return std::nullopt;
    }

    /// `wired` is what the board file has: a line's name, or a chip and a number.
    std::optional<TreeOutput> find(const std::optional<std::string>& wired, const char* flag,
                                   const char* mark) const {
        const std::string* given = find_value(flags, flag);
        if (!given && !wired)
            return std::nullopt;
        const std::string name(given ? without_ampersand(*given) : *wired);
        const auto parts = PwmWiring::parse(name);
        // These are the kernel's names for its devices, and follow the order of probing.
        const bool by_order =
            !given && (name.starts_with("gpiochip") || name.starts_with("pwmchip"));
        if (auto output = on_chip(parts, mark); output && !by_order)
            return output;
        if (auto output = tree && !parts ? find_named_line(*tree, name) : std::nullopt)
            return output;
        if (given && tree)
            throw bad_input("{}: {} has no \"{}\"", flag, tree->root().place, *given)
                .advise("Give a controller's path or label and a number, such as /soc/gpio@100:5.");
        if (given)
            throw bad_input(
                "{}: \"{}\" is not a device-tree label and a number, such as gpio1:5 or pwm1:0",
                flag, *given);
        return TreeOutput{
            .index = parts ? parts->channel : 0,
            .unknown = fmt::format("\"{}\", which is no device-tree label. Give {} LABEL:NUMBER",
                                   name, flag)};
    }
};

/// With a tree, a path will do, and the second channel can be found from the first.
Strings endpoints(const Panel& panel, bool has_tree, const NodeFlags& flags) {
    const std::string* given = find_value(flags, "--endpoint");
    if (!given)
        return {};
    Strings names;
    for (const std::string_view part : split(*given, ',')) {
        // A comma in a path is a unit address's, unless another path follows.
        if (has_tree && !names.empty() && names.back().starts_with('/') && !part.starts_with('/'))
            names.back().append(",").append(part);
        else if (names.emplace_back(without_ampersand(part)).empty() ||
                 (!has_tree && !is_label(names.back())))
            throw bad_input("--endpoint: \"{}\" is not a device-tree label", part);
    }
    if (panel.link.channels == 2 &&
        (names.size() == 2 ? names[0] == names[1] : !has_tree || names.size() > 2))
        throw bad_input("--endpoint: {} has two channels. Give both labels as ODD,EVEN.",
                        panel.model);
    if (panel.link.channels == 1 && names.size() != 1)
        throw bad_input("--endpoint: {} has one channel. Give one label.", panel.model);
    return names;
}

} // namespace

ExportBoard export_board(const Panel& panel, const Wiring& wiring, const DeviceTree* tree,
                         const NodeFlags& flags) {
    const Wiring::Backlight& lamp = wiring.backlight;
    const OutputFinder finder{tree, flags};
    return {
        .mapping = wiring.display.mapping,
        .rotation = wiring.display.rotation ? wiring.display.rotation : panel.glass.rotation,
        .strap_conditions = wiring.strap_conditions(),
        .endpoints = endpoints(panel, tree, flags),
        .vdd = finder.line(wiring.power.vdd, "--vdd-gpio"),
        .transmitter = finder.line(wiring.power.transmitter, "--transmitter-gpio"),
        .enable = finder.line(wiring.power.enable, "--enable-gpio"),
        .vdd_rise_ms = wiring.power.vdd_rise_ms,
        .vdd_fall_ms = wiring.power.vdd_fall_ms,
        .blen = finder.line(lamp.blen, "--blen-gpio", panel.backlight.enable_open_drain),
        .backlight_supply = finder.line(lamp.supply, "--lamp-gpio"),
        .pwm = finder.pwm(lamp),
        .backlight_device = lamp.device,
        .pwm_hz = pwm_frequency(panel, wiring),
        .pwm_hz_stated = lamp.frequency_hz.has_value(),
        .brightness_percent = lamp.brightness,
        .joins_a_tree = !flags.empty(),
    };
}

std::string reset_pin(const Panel& panel) {
    for (const char* name : {"reset", "resx"})
        if (panel.sequence.has_pin(name))
            return name;
    return "";
}

Wiring fitted_wiring(const Panel& panel, Wiring wiring, const Fit& fit) {
    const ExportBoard& taken = fit.taken;
    const auto take = [](std::optional<LineWiring>& line, const std::optional<TreeOutput>& output) {
        if (!output)
            line.reset();
        else if (output->node) // Otherwise it is the board file's, by a name that the tree lacks.
            line = {fmt::format("{}:{}", output->node->path(), output->index), output->inverted,
                    output->open_drain ? std::optional(true)
                    : line             ? line->open_drain
                                       : std::nullopt};
    };
    if (!fit.connector.empty())
        wiring.display.connector = fit.connector;
    wiring.display.mapping = taken.mapping;
    // A sequence gives the pin's own levels, so the tree's active-low flag does not apply.
    if (const std::string pin = reset_pin(panel); taken.reset && !pin.empty())
        wiring.lines[pin] = {fmt::format("{}:{}", taken.reset->node->path(), taken.reset->index)};
    take(wiring.power.vdd, taken.vdd);
    take(wiring.power.transmitter, taken.transmitter);
    take(wiring.power.enable, taken.enable);
    Wiring::Backlight& lamp = wiring.backlight;
    take(lamp.blen, taken.blen);
    take(lamp.supply, taken.backlight_supply);
    if (taken.pwm && taken.pwm->node) {
        lamp.pwm = {taken.pwm->node->path(), taken.pwm->index};
        lamp.inverted = taken.pwm->inverted;
        lamp.frequency_hz = taken.pwm_hz;
        lamp.device.clear();
    }
    return wiring;
}

} // namespace panelctl
