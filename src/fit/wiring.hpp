#pragma once

#include "board/wiring.hpp"
#include "fit/fit.hpp"

/// Translating between a board file's names for lines and a device tree's.
namespace panelctl {

/// The values of the flags that name nodes of the user's tree, by flag: "--vdd-gpio", "--endpoint".
using NodeFlags = std::map<std::string, std::string, std::less<>>;

/// `wiring` in a device tree's terms, with those flags applied. `tree` may be null. Throws bad
/// input for a flag that names nothing.
ExportBoard export_board(const Panel& panel, const Wiring& wiring, const DeviceTree* tree,
                         const NodeFlags& flags);

/// What the panel's sequence calls its reset pin. Empty if it has none.
std::string reset_pin(const Panel& panel);

/// `wiring` with the connector that a fit chose, and the parts that it took from the kernel.
Wiring fitted_wiring(const Panel& panel, Wiring wiring, const Fit& fit);

} // namespace panelctl
