#pragma once

#include "fit/link.hpp"
#include "fit/power.hpp"

/// The last step of a fit: the panel's own node.
namespace panelctl {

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
