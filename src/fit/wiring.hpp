#pragma once

#include "board/wiring.hpp"
#include "formats/export/export.hpp"

/// Translating between a board file's names for lines and a device tree's.
namespace panelctl {

/// The values of the flags that name nodes of the user's tree, by flag: "--vdd-gpio", "--endpoint".
using NodeFlags = std::map<std::string, std::string, std::less<>>;

/// `wiring` in a device tree's terms, with those flags applied. `tree` may be null. Throws bad
/// input for a flag that names nothing.
ExportBoard export_board(const Panel& panel, const Wiring& wiring, const DeviceTree* tree,
                         const NodeFlags& flags);

/// `wiring` with what a fit has taken from the kernel.
Wiring with_taken_lines(Wiring wiring, const ExportBoard& taken);

} // namespace panelctl
