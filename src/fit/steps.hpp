#pragma once

#include "fit/changes.hpp"
#include "fit/site.hpp"

/// The steps of a fit after the choice of the site, in their order. Each has a source file.
namespace panelctl {

/// What the functions of one step share, where it has many.
struct FitStep {
    FitRequest request;
    const Site& site;
    const DeviceTree& tree = request.tree;
    const Panel& panel = request.panel;
    Changes changes{request};
};

/// How the new tree describes the panel.
struct NodeForm {
    const Binding* binding;
    bool encoder = false; ///< A new lvds-encoder node stands between the output and the panel.
    const TreeNode* edited = nullptr; ///< The node that gets the values. Null for a new node.
};

/// The tree that a vendor ships boots, so the drivers that it uses exist, and nothing else is
/// certain. This takes the first of these that the output works with and the request's kernel has:
///  1. the old panel's binding, if that can hold a timing;
///  2. a generic binding of panel-simple, which drives nearly all other panels;
///  3. panel-lvds, which many kernels lack.
/// Throws bad input if the output works with none.
NodeForm choose_binding(const FitRequest& request, const Site& site);

/// The LVDS mapping that the board will send: the one in the request, or the one that a transmitter
/// chip is wired for. Empty if the panel's own choice holds. Throws if the output cannot send it.
std::string choose_mapping(const FitRequest& request, const Site& site, ExportNotes& notes);

struct FormatPlan {
    Changes changes;             ///< To the output's own node.
    Strings endpoint_properties; ///< For the output's endpoint.
    Strings panel_properties;    ///< For the panel's node.
};

/// Writes the format wherever this output's driver reads it, and warns of what the driver ignores.
FormatPlan plan_format(const FitRequest& request, const Site& site, const NodeForm& form);

struct LinkPlan {
    Changes changes; ///< To the output and the devices that feed it, and any new lvds-encoder.
    Strings panel_properties; ///< By which the panel's node tells the output what to send.

    /// For each port that the panel's node gets, a reference to the endpoint before it. Empty if
    /// the node keeps its ports, or needs none.
    Strings remotes;
};

/// Links the output to the panel's node, enables it, and sets it up for the panel. Throws bad input
/// if the panel has two channels and the output has no second one.
LinkPlan plan_link(const FitRequest& request, const Site& site, const NodeForm& form);

/// A tree can pin the pixel clock with assigned-clock-parents or assigned-clock-rates, and the
/// driver then sends that clock whatever the mode asks for. This frees or retunes the LVDS clocks
/// of i.MX6, i.MX8MP and i.MX93, and warns of any other pinned clock on the display path.
Changes plan_clocks(const FitRequest& request, const Site& site);

/// Some boards invert their PWM by listing the brightness levels from high to low.
bool has_falling_levels(const TreeBacklight& backlight);

/// The tree's own frequency, if the user states none and the panel allows it. Otherwise `board`'s.
double choose_pwm_frequency(const Panel& panel, const ExportBoard& board, const TreePwm& pwm,
                            ExportNotes& notes);

/// Gives a pwm-backlight a period and levels that the panel allows, unless it has them.
Changes retune_backlight(const FitRequest& request, const TreeBacklight& backlight);

struct PowerPlan {
    Changes changes;          ///< To regulators, the backlight and its PWM, and new nodes for them.
    Strings panel_properties; ///< The kernel's parts and delays, for the panel's node.
    ExportBoard taken;        ///< The parts that panelctl controls.
    std::set<const TreeProperty*> handled; ///< The old panel's properties that this accounts for.
};

/// Decides who controls the old panel's supply, GPIO lines and backlight, and any part that only
/// the request names. With `take_lines` panelctl gets each part that it can. The kernel keeps the
/// rest, and otherwise all of them, with as many of the datasheet's delays as it can enforce.
PowerPlan plan_power(const FitRequest& request, const Site& site);

/// Makes the old panel, and any lvds-decoder before it, let go of the nodes that they use. These
/// changes come first, so that later steps can delete those nodes.
Changes release_old_panel(const FitRequest& request, const Site& site, const NodeForm& form);

struct PanelPlan {
    Changes changes;
    std::string connector; ///< See Fit::connector.
};

/// Edits the old panel's node, or writes a new one. Whatever the old node said and the new one does
/// not is listed in the changes. `so_far` has the changes of every other step.
PanelPlan plan_panel(const FitRequest& request, const Site& site, const NodeForm& form,
                     const LinkPlan& link, const PowerPlan& power, const Changes& so_far);

} // namespace panelctl
