#pragma once

#include "devicetree/graph.hpp"
#include "panel/panel.hpp"

/// The display controllers and bridges that panelctl knows, in Linux 6.12 and in vendors' kernels.
namespace panelctl {

/// What its driver does with one output of a display controller or a bridge.
struct OutputKind {
    enum Trait : unsigned {
        controller = 1 << 0, ///< It reads the picture from memory, so nothing feeds it.
        internal = 1 << 1,   ///< It usually feeds the SoC's own encoders, so a fit never offers it.
        ignores_de = 1 << 2,
        ignores_edge = 1 << 3,
        encoder_hides_de = 1 << 4, ///< Behind an lvds-encoder it never learns DE's polarity.
        needs_bus_format = 1 << 5, ///< It does not work with panel-dpi, which states none.
        needs_encoder = 1 << 6,    ///< Linked straight to a panel-lvds, it fails or sends garbage.
        needs_sink = 1 << 7,       ///< Enabled with nothing linked to it, it fails the whole card.
        takes_no_bridge = 1 << 8,
        fixed_mapping = 1 << 9, ///< The chip or its wiring sets the mapping, and the tree cannot.
        vesa_only = 1 << 10,
        television = 1 << 11,
        only_panel_dpi = 1 << 12,    ///< An LVDS bus format reaches it even through an encoder.
        uses_simple_panel = 1 << 13, ///< Its kernel and bootloader expect that binding.
        holds_timings = 1 << 14,     ///< Without a panel, it reads display-timings in its own node.
        vdd_first = 1 << 15,         ///< It has the panel switch VDD on before the signal starts.
        replaces_clock = 1 << 16,    ///< See clock_sent_khz().
    };

    /// The properties that say what is sent, whatever the panel's node has.
    enum class Setting { none, fsl_mapping, pix_fmt, bus_width, data_lines };

    /// Where the even pixels of a two-channel link come out. With `split`, the panel has one link
    /// in the tree, and fsl,dual-channel spreads it over both channels.
    enum class Second { none, next_port, port_2, companion, split };

    const char* compatible; ///< A shell pattern.
    Link::Type sends;
    unsigned port = 0;
    unsigned traits = 0;
    Setting setting = Setting::none;
    Second second = Second::none;
    const char* child = nullptr; ///< The outputs are the device's descendants with this name.

    /// Where a vendor and mainline share a compatible string: a property that the device must
    /// have, or after "!" must lack.
    std::string_view marker;

    int max_width = 0;
    int max_height = 0;
    int max_khz = 0;

    bool has(Trait trait) const { return (traits & trait) != 0; }

    /// The pixel clock that the driver sends when it is asked for `khz`.
    int clock_sent_khz(int khz, int channels) const;
};

/// The kinds of output that a device has. None if it is not known as a source of pixels.
std::vector<OutputKind> outputs_of(const DeviceTree& tree, const TreeNode& device);

/// The one on this port, or else the device's first.
std::optional<OutputKind> output_at(const DeviceTree& tree, const TreeNode& device, unsigned port);

/// The endpoints that may feed the bridge which `output` belongs to, also those of disabled
/// devices. None for a controller.
std::vector<Endpoint> inputs_of(const DeviceTree& tree, const Endpoint& output);

/// A sentence that says so, if the tree is written for one of NXP's framebuffer drivers.
std::optional<std::string> framebuffer_remark(const DeviceTree& tree);

} // namespace panelctl
