#pragma once

#include "fit/link.hpp"
#include "fit/power.hpp"

/// The last step of a fit: the panel's own node.
namespace panelctl {

/// Retires the old panel's node, and any lvds-decoder before it.
Changes unlink_old_panel(const FitRequest& request, const Site& site);

/// The new panel's node. `so_far` has the changes of every other step.
Changes write_panel(const FitRequest& request, const Site& site, const LinkPlan& link,
                    const PowerPlan& power, const Changes& so_far);

} // namespace panelctl
