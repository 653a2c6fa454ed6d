#pragma once

#include "board/wiring.hpp"
#include "cli/command.hpp"
#include "formats/export/export.hpp"

namespace panelctl {

/// The flags that name nodes of the user's device tree.
Options tree_options();

/// `wiring` in a device tree's terms, with those flags applied.
ExportBoard export_board(const Panel& panel, const Wiring& wiring, const Arguments& arguments);

} // namespace panelctl
