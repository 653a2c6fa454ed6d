#pragma once

#include "fit/site.hpp"

namespace panelctl {

/// The LVDS mapping that the board will send: the one in the request, or the one that a transmitter
/// chip is wired for. Empty if the panel's own choice holds. Throws if the output cannot send it.
std::string choose_mapping(const FitRequest& request, const Site& site, ExportNotes& notes);

} // namespace panelctl
