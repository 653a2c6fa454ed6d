#pragma once

#include "fit/binding.hpp"
#include "fit/changes.hpp"

/// Telling the output what to send: the LVDS mapping, the bus width and the polarities.
namespace panelctl {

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

} // namespace panelctl
