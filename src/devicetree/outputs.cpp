#include "devicetree/outputs.hpp"

#include <fnmatch.h>

namespace panelctl {
namespace {

/// A device takes the first row that it matches, and any later ones with the same pattern.
const std::vector<OutputKind>& output_kinds() {
    using enum Link::Type;
    using enum OutputKind::Trait;
    using enum OutputKind::Setting;
    using Second = OutputKind::Second;
    constexpr unsigned ignores_both = ignores_de | ignores_edge;
    constexpr unsigned rockchip = uses_simple_panel | needs_bus_format | needs_sink;
    constexpr unsigned tidss_dpi = controller | needs_bus_format | needs_encoder;
    constexpr const char* ti_lvds = "ti,am65x-oldi-io-ctrl";
    // clang-format off
    static const std::vector<OutputKind> kinds{
        // Vendors' kernels
        {"fsl,imx8mp-ldb*", lvds, 1, needs_bus_format | replaces_clock, fsl_mapping, Second::split,
         "lvds-channel"},
        {.compatible = "fsl,imx93-ldb*", .sends = lvds, .port = 1, .traits = needs_bus_format,
         .setting = fsl_mapping, .child = "lvds-channel", .max_khz = 80'000},
        {"raspberrypi,rp1dpi", parallel, 0, controller | only_panel_dpi},
        {"rockchip,[pr][kvx][0-9]*-lvds", lvds, 1, rockchip | vdd_first, {}, {}, {}, "!rockchip,grf"},
        {"rockchip,[pr][kvx][0-9]*-rgb", parallel, 1, rockchip | takes_no_bridge},
        {"ti,am62[5p]*-dss", lvds, 1, needs_sink, {}, Second::companion, "oldi@"},
        {"ti,am62[5p]*-dss", lvds, 0, controller, {}, Second::port_2, {}, ti_lvds},
        {"ti,am62[5p]*-dss", parallel, 1, tidss_dpi},
        {"ti,am62[5p]*-dss", lvds, 2, controller | internal, {}, {}, {}, ti_lvds},

        // Controllers
        {"allwinner,*-tcon-t[ov]*", parallel, 1, controller | internal},
        {"allwinner,*-tcon*", parallel, 1, controller},
        {.compatible = "arm,pl11?", .sends = parallel, .traits = controller | encoder_hides_de,
         .max_width = 1024, .max_height = 768},
        {"atmel,hlcdc-display-controller", parallel, 0, controller | ignores_de | needs_encoder,
         bus_width},
        {"brcm,bcm2835-dpi", parallel, 0, controller | only_panel_dpi},
        {"faraday,tve200", parallel, 0, controller | television},
        {"fsl,*-dcu", parallel, 0, controller | ignores_de},
        {"fsl,imx[89][m3]*-lcdif*", parallel, 0, controller | internal},
        {"fsl,imx*-lcdif", parallel, 0, controller | encoder_hides_de | needs_encoder},
        {"nvidia,tegra*-dc", parallel, 0, controller | ignores_both, {}, {}, "rgb"},
        {"renesas,*-lcdc", parallel, 0, controller},
        {"renesas,du-*", parallel, 0, controller | ignores_both},
        {"rockchip,*-vop*", parallel, 0, controller | internal},
        {"samsung,*-fimd", parallel, 3, controller | ignores_both | takes_no_bridge},
        {"st,stm32-ltdc", parallel, 0, controller | encoder_hides_de},
        {"ste,mcde", parallel, 0, controller},
        {"ti,*-tilcdc", parallel, 0, controller | ignores_both},
        {"ti,am62a7-dss", parallel, 1, tidss_dpi},
        {"ti,am65x-dss", lvds, 0, controller},
        {"ti,am65x-dss", parallel, 1, tidss_dpi},
        {"ti,dra7-dss", parallel, 0, controller, data_lines},
        {"ti,omap?-dss", parallel, 0, controller, data_lines},

        // Encoders within a SoC
        {"fsl,imx-parallel-display", parallel, 1, ignores_both | needs_encoder | holds_timings,
         pix_fmt},
        {"fsl,imx6q-ldb", lvds, 4, holds_timings, fsl_mapping, Second::split, "lvds-channel"},
        {"fsl,imx53-ldb", lvds, 2, holds_timings, fsl_mapping, Second::split, "lvds-channel"},
        {"fsl,imx8mp-ldb", lvds, 1, 0, {}, Second::next_port, {}, "!gpr"},
        {"fsl,imx8mp-ldb", lvds, 2, 0, {}, {}, {}, "!gpr"},
        {"fsl,imx6sx-ldb", lvds, 1, 0, {}, {}, {}, "!gpr"},
        {"fsl,imx93-ldb", lvds, 1, 0, {}, {}, {}, "!gpr"},
        {"renesas,*-lvds", lvds, 1, 0, {}, Second::companion},
        {"rockchip,[pr][kvx][0-9]*-lvds", lvds, 1, 0, {}, {}, {}, "rockchip,grf"},
        {"st,stm32mp25-lvds", lvds, 1, 0, {}, Second::next_port},

        // Chips on the board
        {"lvds-decoder", parallel, 1, ignores_both | takes_no_bridge},
        {"lvds-encoder", lvds, 1, fixed_mapping},
        {"thine,thc63lvdm83d", lvds, 1, fixed_mapping},
        {"nxp,ptn3460", lvds, 0, fixed_mapping},
        {"parade,ps862?", lvds, 0, fixed_mapping},
        {"ti,sn65dsi83", lvds, 2},
        {"ti,sn65dsi84", lvds, 2, 0, {}, Second::next_port},
        {"toshiba,tc358764", lvds, 1, fixed_mapping},
        {"toshiba,tc3587[67]5", lvds, 1, 0, {}, Second::next_port},
        {"toshiba,tc358762", parallel, 1},

        // The kernel's own drivers set these links up.
        {"ti,sn65dsi86", edp, 1},
        {"analogix,anx*", edp, 1},
        {"parade,ps8640", edp, 1},
        {"toshiba,tc358767", edp, 2},
        {"*-edp*", edp, 1},
        {"*-dp", edp, 1},
        {"toshiba,tc3587[67]8", dsi, 1},
        {"*[-,]dsi", dsi, 1},
        {"*-dsi[m-]*", dsi, 1},
    };
    // clang-format on
    return kinds;
}

bool matches(const TreeNode& output, const OutputKind& kind) {
    // A board's own compatible string can end in "-lvds" or "-dsi" too.
    if (!output.parent || (kind.child && !lower(output.name).starts_with(kind.child)))
        return false;
    const TreeNode& device = kind.child ? device_of(*output.parent) : output;
    const auto fits = [&](const std::string& one) {
        return ::fnmatch(kind.compatible, one.c_str(), FNM_CASEFOLD) == 0;
    };
    if (std::ranges::none_of(device.compatibles(), fits))
        return false;
    return kind.marker.starts_with('!') ? !device.find(kind.marker.substr(1))
                                        : kind.marker.empty() || device.find(kind.marker);
}

/// Two drivers send either LVDS or RGB on one port, as the rest of the tree tells them.
OutputKind as_configured(const DeviceTree& tree, const TreeNode& device, OutputKind kind) {
    const std::string_view family = kind.compatible;
    const auto linked_node = [&](const auto& wanted) -> const TreeNode* {
        for (const Endpoint& endpoint : endpoints_of(device))
            if (const auto remote = remote_of(tree, endpoint); remote && wanted(*remote->device))
                return remote->device;
        return nullptr;
    };
    if (kind.marker == "rockchip,grf") { // Rockchip's Linux 4.4 has this property on the panel.
        const TreeNode* panel =
            linked_node([](const TreeNode& node) { return node.find("rockchip,output"); });
        if (panel && panel->is_compatible("simple-panel"))
            kind.traits |= OutputKind::uses_simple_panel | OutputKind::needs_bus_format;
        if (!(panel ? *panel : device).text("rockchip,output").ends_with("lvds"))
            kind.sends = Link::Type::parallel;
    }
    if (family.starts_with("allwinner")) {
        const TreeNode* pads = tree.follow(device, "pinctrl-0");
        if ((pads && pads->text("function").starts_with("lvds")) ||
            linked_node([](const TreeNode& node) { return node.is_compatible("panel-lvds"); })) {
            kind.sends = Link::Type::lvds;
            kind.traits |= OutputKind::vesa_only;
        }
    }
    return kind;
}

} // namespace

int OutputKind::clock_sent_khz(int khz, int channels) const {
    if (!has(replaces_clock))
        return khz;
    return channels == 2 && khz > 100'000 ? 148'500 : 74'250;
}

std::vector<OutputKind> outputs_of(const DeviceTree& tree, const TreeNode& device) {
    std::vector<OutputKind> found;
    for (const OutputKind& kind : output_kinds())
        if ((found.empty() || std::string_view(kind.compatible) == found[0].compatible) &&
            matches(device, kind))
            found.push_back(as_configured(tree, device, kind));
    return found;
}

std::optional<OutputKind> output_at(const DeviceTree& tree, const TreeNode& device, unsigned port) {
    const std::vector<OutputKind> kinds = outputs_of(tree, device);
    if (const OutputKind* kind = find_by(kinds, &OutputKind::port, port))
        return *kind;
    return kinds.empty() ? std::nullopt : std::optional(kinds.front());
}

std::vector<Endpoint> inputs_of(const DeviceTree& tree, const Endpoint& output) {
    const auto kind = output_at(tree, *output.device, output.port);
    // i.MX's IPU is never linked to a panel itself, and its own inputs are cameras.
    if (kind ? kind->has(OutputKind::controller)
             : output.device->text("compatible").ends_with("-ipu"))
        return {};
    std::vector<Endpoint> inputs;
    for (const Endpoint& endpoint : endpoints_of(*output.device)) {
        // Inputs come before outputs, but for a few old bindings that are in the table.
        const bool is_input = endpoint.port < output.port ||
                              (kind && kind->port == 0 && endpoint.port != output.port);
        const auto remote = remote_of(tree, endpoint);
        if (is_input && remote && endpoint.node->text("status") != "disabled")
            inputs.push_back(*remote);
    }
    return inputs;
}

std::optional<std::string> framebuffer_remark(const DeviceTree& tree) {
    for (const TreeNode& node : tree.nodes()) {
        const TreeNode* display = tree.follow(node, "display");
        const bool is_lcdif = display && display->child("display-timings") &&
                              node.text("compatible").ends_with("-lcdif") && ports_of(node).empty();
        if ((is_lcdif || node.is_compatible("fsl,mxc_sdc_fb")) && node.enabled())
            return fmt::format("{} is written for NXP's framebuffer driver, which reads no panel "
                               "node and makes no DRM connector",
                               node.path());
    }
    return std::nullopt;
}

} // namespace panelctl
