#include "devicetree/panel_parts.hpp"

namespace panelctl {

std::string TreeLine::name() const {
    return offset ? fmt::format("{}:{}", chip->path(), *offset) : chip->path();
}

std::string TreePwm::name() const {
    return fmt::format("{}:{}", chip->path(), channel);
}

std::optional<double> TreePwm::hertz() const {
    return period_ns == 0 ? std::nullopt : std::optional(1e9 / period_ns);
}

std::vector<double> TreeBacklight::duties() const {
    const TreeProperty* levels = node->find("brightness-levels");
    std::vector<double> duties = levels ? levels->cells : std::vector<double>{};
    // The driver takes the highest level for 100%, wherever it stands.
    const double most = duties.empty() ? 0 : *std::ranges::max_element(duties);
    for (double& duty : duties)
        duty = 100 * duty / std::max(most, 1.0);
    return duties;
}

bool names_panel(std::string_view property) {
    return property == "panel" || property.ends_with(",panel");
}

const TreeProperty* panel_pointer(const DeviceTree& tree, const TreeNode& user,
                                  const TreeNode& panel) {
    for (const auto& [name, property] : user.properties)
        if (names_panel(name) && tree.by_phandle(property.cell(0)) == &panel)
            return &property;
    return nullptr;
}

PartReader::PartReader(const DeviceTree& tree) : tree_(tree) {
    for (const TreeNode& node : tree.nodes())
        for (const auto& [name, property] : node.properties)
            if (!node.deleted &&
                (name.ends_with("-supply") || name == "backlight" || names_panel(name)))
                users_[tree.by_phandle(property.cell(0))].push_back(&node);
}

const std::vector<const TreeNode*>& PartReader::users(const TreeNode& node) const {
    static const std::vector<const TreeNode*> none;
    const auto found = users_.find(&node);
    return found == users_.end() ? none : found->second;
}

std::optional<TreeLine> PartReader::line(const TreeNode& node, const std::string& function) const {
    const std::string stem = function.empty() ? "gpio" : function + "-gpio";
    const TreeProperty* property = node.find(node.find(stem + 's') ? stem + 's' : stem);
    const TreeNode* chip = property ? tree_.by_phandle(property->cell(0)) : nullptr;
    if (!chip)
        return std::nullopt;
    const std::size_t cells = chip->number("#gpio-cells").value_or(property->size() - 1);
    const std::uint32_t flags = cells < 2 ? 0 : property->cell(cells);
    TreeLine line{property, chip, std::nullopt, (flags & 1) != 0, (flags & 6) == 6};
    if (cells == 3 && chip->text("compatible").starts_with("allwinner,")) // A bank and a pin.
        line.offset = 32 * property->cell(1) + property->cell(2);
    else if (cells <= 2 && !chip->find("gpio-map") && property->fault.empty())
        line.offset = property->cell(1);
    return line;
}

std::optional<TreeSupply> PartReader::supply(const TreeProperty* property,
                                             const std::vector<const TreeNode*>& ours) const {
    const TreeNode* node = property ? tree_.by_phandle(property->cell(0)) : nullptr;
    if (!node)
        return std::nullopt;
    TreeSupply supply{property, node};
    const TreeNode* below = nullptr;
    for (int depth = 0; node && !node->find("regulator-always-on") && depth < limits::nesting;
         ++depth, below = node, node = tree_.follow(*node, "vin-supply")) {
        const auto* other = find_first(users(*node), [&](const TreeNode* user) {
            return user != below && !contains(ours, user) && user->enabled();
        });
        if (other && !supply.shared_with)
            supply.shared_with = *other;
        const bool fixed = node->is_compatible("regulator-fixed");
        supply.line = fixed ? line(*node, "") : std::nullopt;
        if (supply.line) // The kernel goes by this, whatever the line's own flag says.
            supply.line->active_low = !node->find("enable-active-high");
        if (supply.line || !fixed) {
            supply.gate = node;
            break;
        }
    }
    return supply;
}

TreeBacklight PartReader::backlight(const TreeNode& node, const TreeNode* panel) const {
    TreeBacklight backlight{&node};
    backlight.enable = line(node, node.is_compatible("gpio-backlight") ? "" : "enable");
    backlight.supply = supply(node.find("power-supply"), {&node, panel});
    if (const TreeNode* chip = tree_.follow(node, "pwms")) {
        const TreeProperty& pwms = *node.find("pwms");
        const std::size_t cells = chip->number("#pwm-cells").value_or(pwms.size() - 1);
        // With one cell, PXA has only a period, and Chrome OS's controller only a channel.
        backlight.pwm =
            cells == 1 && chip->text("compatible").starts_with("marvell,")
                ? TreePwm{chip, 0, pwms.cell(1)}
                : TreePwm{chip, pwms.cell(1), pwms.cell(2), cells > 2 && (pwms.cell(3) & 1) != 0};
    }
    return backlight;
}

} // namespace panelctl
