#pragma once

#include "base/error.hpp"
#include "base/json.hpp"
#include "board/wiring.hpp"
#include "devicetree/panel_chain.hpp"

#include <memory>

namespace panelctl {

/// The device tree that `probe` looks at, and its panels.
struct TreeView {
    Path file;
    bool running = false;
    std::unique_ptr<DeviceTree> tree; ///< Null on a machine that has none.
    std::optional<Error> fault;       ///< Why the running tree could not be read.
    std::vector<PanelChain> panels;

    const PanelChain* own = nullptr; ///< The one that the board file is about, if that is clear.
    std::string backlight_device;    ///< Its backlight's name in sysfs, if that can be told.

    /// This machine's. The panel is the one on the connector that `wiring` means.
    static TreeView of_this_board(const Wiring& wiring);

    /// Throws bad input. Of several panels, its own is the one that `wiring` names, or else the
    /// one most like `panel`.
    static TreeView of_file(const Path& file, const Panel* panel, const Wiring& wiring);
};

/// Each chain from controller to panel, and who switches each part.
std::string describe_panels(const TreeView& view, const Wiring& wiring);
Json panels_json(const TreeView& view, const Wiring& wiring);

/// What the tree states of its panel, in a board file's terms.
struct StatedWiring {
    Wiring usable;
    Wiring kernels; ///< The lines and the PWM, which are held and so cannot be wired.
};

StatedWiring stated_wiring(const TreeView& view);

} // namespace panelctl
