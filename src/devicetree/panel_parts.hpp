#pragma once

#include "devicetree/tree.hpp"

/// The lines, supplies and backlight that a panel's node names.
namespace panelctl {

struct TreeLine {
    const TreeProperty* property;
    const TreeNode* chip;
    std::optional<unsigned> offset; ///< Unset if the chip numbers its lines in a way of its own.
    bool active_low = false;
    bool open_drain = false;

    /// As a board file names it: "/soc/gpio@209c000:5".
    std::string name() const;
};

struct TreePwm {
    const TreeNode* chip;
    unsigned channel = 0;
    unsigned period_ns = 0;
    bool inverted = false;

    std::string name() const;
    std::optional<double> hertz() const;
};

struct TreeSupply {
    const TreeProperty* property;
    const TreeNode* node;

    /// The regulator that switches it: `node`, or one of its inputs if `node` is a plain rail. Null
    /// if it is always on.
    const TreeNode* gate = nullptr;
    std::optional<TreeLine> line;          ///< The gate's, if that is a GPIO.
    const TreeNode* shared_with = nullptr; ///< Something other than the panel and its backlight.
};

struct TreeBacklight {
    const TreeNode* node;
    std::optional<TreePwm> pwm;
    std::optional<TreeLine> enable;
    std::optional<TreeSupply> supply;

    /// The duty of each entry of brightness-levels, in percent. None if it has no table.
    std::vector<double> duties() const;
};

/// Reads the parts of one tree, which must outlive it.
class PartReader {
public:
    explicit PartReader(const DeviceTree& tree);

    /// The node's `function`-gpios.
    std::optional<TreeLine> line(const TreeNode& node, const std::string& function) const;

    /// `ours` are the nodes that do not count as sharing it.
    std::optional<TreeSupply> supply(const TreeProperty* property,
                                     const std::vector<const TreeNode*>& ours) const;

    TreeBacklight backlight(const TreeNode& node, const TreeNode* panel) const;

    /// The nodes that name `node` as their supply, backlight or panel, disabled ones too.
    const std::vector<const TreeNode*>& users(const TreeNode& node) const;

private:
    const DeviceTree& tree_;
    std::map<const TreeNode*, std::vector<const TreeNode*>> users_;
};

/// Whether a property of this name points at a panel, as "nvidia,panel" does.
bool names_panel(std::string_view property);

/// The property of that kind by which `user` points at `panel`, if it has one.
const TreeProperty* panel_pointer(const DeviceTree& tree, const TreeNode& user,
                                  const TreeNode& panel);

} // namespace panelctl
