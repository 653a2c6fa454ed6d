#pragma once

#include "devicetree/tree.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// What Linux 6.12's driver does with one output of a display controller or a bridge.
struct OutputKind {
    enum Trait : unsigned {
        controller = 1 << 0, ///< The chain starts here.
        ignores_de = 1 << 1,
        ignores_edge = 1 << 2,
        encoder_hides_de = 1 << 3, ///< Behind an lvds-encoder it never learns DE's polarity.
        needs_bus_format = 1 << 4, ///< It refuses every mode of a panel-dpi, which states none.
        takes_no_bridge = 1 << 5,
        fixed_mapping = 1 << 6, ///< The chip or its wiring sets the mapping, and the tree cannot.
        vesa_only = 1 << 7,
        television = 1 << 8,
        needs_encoder = 1 << 9, ///< Linked straight to an LVDS panel, it fails or sends garbage.
    };

    /// Where the tree says what is sent, whatever the panel's node has.
    enum class Setting { none, fsl_mapping, pix_fmt, bus_width, data_lines };

    /// Where the even pixels of a two-channel link come out.
    enum class Second { none, next_port, next_channel, companion };

    const char* compatible; ///< A shell pattern.
    Link::Type sends;
    unsigned port = 0;
    unsigned traits = 0;
    Setting setting = Setting::none;
    Second second = Second::none;
    const char* child = nullptr; ///< The output is not the compatible node, but children so named.
    int most_width = 0;
    int most_height = 0;

    bool has(Trait trait) const { return (traits & trait) != 0; }
};

/// The kinds of output that a device has. None if it is not known as a source of pixels.
std::vector<OutputKind> outputs_of(const DeviceTree& tree, const TreeNode& device);

/// The one on this port, or else the device's first.
std::optional<OutputKind> output_at(const DeviceTree& tree, const TreeNode& device, unsigned port);

} // namespace panelctl
