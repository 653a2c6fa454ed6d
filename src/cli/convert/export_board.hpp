#pragma once

#include "board/wiring.hpp"
#include "cli/command.hpp"
#include "formats/export/export.hpp"

namespace panelctl {

/// The flags that name nodes of the user's device tree.
Options tree_options();

/// `wiring` in a device tree's terms, with those flags applied. `tree` may be null.
ExportBoard export_board(const Panel& panel, const Wiring& wiring, const DeviceTree* tree,
                         const Arguments& arguments);

/// `wiring` with what an export has taken from the kernel.
Wiring with_taken_lines(Wiring wiring, const Export& out);

} // namespace panelctl
