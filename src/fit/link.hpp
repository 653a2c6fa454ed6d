#pragma once

#include "fit/binding.hpp"
#include "fit/changes.hpp"

namespace panelctl {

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

} // namespace panelctl
