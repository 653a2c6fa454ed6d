#pragma once

#include "fit/changes.hpp"
#include "fit/site.hpp"

namespace panelctl {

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

} // namespace panelctl
