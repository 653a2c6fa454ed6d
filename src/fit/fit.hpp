#pragma once

#include "board/wiring.hpp"
#include "devicetree/kernel.hpp"
#include "devicetree/panel_parts.hpp"
#include "formats/export/export.hpp"

/// Putting a panel into a board's own device tree. Each step of a fit has a file of its own: it
/// takes values, returns its decision and changes nothing. fit_panel() applies the decisions.
namespace panelctl {

/// What every step of a fit is given.
struct FitRequest : ExportRequest {
    const DeviceTree& tree;
    const PartReader& parts; ///< Of that tree.
    const Kernel* kernel;    ///< The one that will boot it. Null if the user has not said.
    bool overlay = false;    ///< The result is an overlay, which can delete nothing.
    bool take_lines = false; ///< Free the panel's GPIO lines and PWM for panelctl.
};

struct Fit {
    Export source;         ///< The changes to the tree, as source that amend_tree() or dtc applies.
    ExportBoard taken;     ///< With `take_lines`: the wiring that is now panelctl's.
    std::string connector; ///< Names the panel's output in a board file, whatever the probe order.
};

/// Throws if the output cannot drive the panel.
Fit fit_panel(FitRequest request);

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
