#pragma once

#include "fit/changes.hpp"
#include "fit/site.hpp"

namespace panelctl {

/// A tree can pin the pixel clock with assigned-clock-parents or assigned-clock-rates, and the
/// driver then sends that clock whatever the mode asks for. This frees or retunes the LVDS clocks
/// of i.MX6, i.MX8MP and i.MX93, and warns of any other pinned clock on the display path.
Changes plan_clocks(const FitRequest& request, const Site& site);

} // namespace panelctl
