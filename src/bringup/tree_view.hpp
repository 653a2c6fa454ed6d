#pragma once

#include "board/linux/cards.hpp"
#include "board/wiring.hpp"
#include "devicetree/panel_chain.hpp"
#include "panel/json.hpp"

namespace panelctl {

/// The device tree that `probe` looks at, and its panels.
struct TreeView {
    Path file;
    bool running = false;
    std::unique_ptr<DeviceTree> tree; ///< Null on a machine that has none.
    std::optional<Error> fault;       ///< Why the running tree could not be read.
    std::vector<PanelChain> panels;

    const PanelChain* own = nullptr; ///< The one that the board file is about, if that is clear.
    std::optional<Output> output;    ///< Its connector, if the tree is running and there is one.
    std::string backlight_device;    ///< Its backlight's name in sysfs, if that can be told.

    /// Of several panels, a view's own is the one that `wiring` names, or else the one most like
    /// `panel`. Only a file that cannot be read is an error.
    static TreeView of_this_board(const Panel* panel, const Wiring& wiring);
    static TreeView of_file(const Path& file, const Panel* panel, const Wiring& wiring);
};

/// Each chain from controller to panel, and who switches each part.
std::string describe_panels(const TreeView& view, const Wiring& wiring);
Json panels_json(const TreeView& view, const Wiring& wiring);

} // namespace panelctl
