#pragma once

#include "fit/changes.hpp"
#include "fit/site.hpp"

namespace panelctl {

struct LinkPlan {
    Changes changes; ///< To the output and the devices around it, and any new lvds-encoder.
    Strings remotes; ///< For each port of the panel's node, a reference to the endpoint before it.
};

/// Links the output to the panel's node, and sets the output up for the panel. Throws bad input if
/// the panel has two channels and the output has no second one.
LinkPlan plan_link(const FitRequest& request, const Site& site);

} // namespace panelctl
