#include "devicetree/outputs.hpp"

#include "devicetree/graph.hpp"

#include <fnmatch.h>

#include <algorithm>

namespace panelctl {
namespace {

/// A device takes the rows of the first pattern that it matches.
const std::vector<OutputKind>& output_kinds() {
    using enum Link::Type;
    using enum OutputKind::Trait;
    using Setting = OutputKind::Setting;
    using Second = OutputKind::Second;
    constexpr unsigned deaf = ignores_de | ignores_edge;
    // clang-format off
    static const std::vector<OutputKind> kinds{
        // Controllers
        {"allwinner,*-tcon*", parallel, 1, controller},
        {.compatible = "arm,pl11?", .sends = parallel, .traits = controller | encoder_hides_de,
         .most_width = 1024, .most_height = 768},
        {"atmel,hlcdc-display-controller", parallel, 0, controller | ignores_de | needs_encoder,
         Setting::bus_width},
        {"brcm,bcm2835-dpi", parallel, 0, controller},
        {"faraday,tve200", parallel, 0, controller | television},
        {"fsl,*-dcu", parallel, 0, controller | ignores_de},
        {"fsl,imx*-lcdif", parallel, 0, controller | encoder_hides_de | needs_encoder},
        {"nvidia,tegra*-dc", parallel, 0, controller | deaf, {}, {}, "rgb"},
        {"renesas,*-lcdc", parallel, 0, controller},
        {"renesas,du-*", parallel, 0, controller | deaf},
        {"samsung,*-fimd", parallel, 3, controller | deaf | takes_no_bridge},
        {"st,stm32-ltdc", parallel, 0, controller | encoder_hides_de},
        {"ste,mcde", parallel, 0, controller},
        {"ti,*-tilcdc", parallel, 0, controller | deaf},
        {"ti,am625-dss", parallel, 1, controller | needs_bus_format | needs_encoder},
        {"ti,am62a7-dss", parallel, 1, controller | needs_bus_format | needs_encoder},
        {"ti,am65x-dss", lvds, 0, controller},
        {"ti,am65x-dss", parallel, 1, controller | needs_bus_format | needs_encoder},
        {"ti,dra7-dss", parallel, 0, controller, Setting::data_lines},
        {"ti,omap?-dss", parallel, 0, controller, Setting::data_lines},

        // Encoders within a SoC
        {"fsl,imx-parallel-display", parallel, 1, deaf | needs_encoder, Setting::pix_fmt},
        {"fsl,imx6q-ldb", lvds, 4, 0, Setting::fsl_mapping, Second::next_channel, "lvds-channel"},
        {"fsl,imx53-ldb", lvds, 2, 0, Setting::fsl_mapping, Second::next_channel, "lvds-channel"},
        {"fsl,imx8mp-ldb", lvds, 1, 0, {}, Second::next_port},
        {"fsl,imx8mp-ldb", lvds, 2},
        {"fsl,imx6sx-ldb", lvds, 1},
        {"fsl,imx93-ldb", lvds, 1},
        {"renesas,*-lvds", lvds, 1, 0, {}, Second::companion},
        {"rockchip,*-lvds", lvds, 1},
        {"st,stm32mp25-lvds", lvds, 1, 0, {}, Second::next_port},

        // Chips on the board
        {"lvds-decoder", parallel, 1, deaf | takes_no_bridge},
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

bool matches(const TreeNode& device, const OutputKind& kind) {
    const TreeNode* named = kind.child ? device.parent : &device;
    if (kind.child && !lower(device.name).starts_with(kind.child))
        return false;
    const TreeProperty* compatible = named ? named->find("compatible") : nullptr;
    return compatible &&
           std::any_of(compatible->strings.begin(), compatible->strings.end(), [&](auto& one) {
               return ::fnmatch(kind.compatible, one.c_str(), FNM_CASEFOLD) == 0;
           });
}

/// Two drivers send either kind on one port, as the rest of the tree tells them.
OutputKind as_configured(const DeviceTree& tree, const TreeNode& device, OutputKind kind) {
    const std::string_view family = kind.compatible;
    if (family.starts_with("rockchip") && !device.text("rockchip,output").ends_with("lvds"))
        kind.sends = Link::Type::parallel;
    if (family.starts_with("allwinner")) {
        const TreeNode* pads = tree.follow(device, "pinctrl-0");
        bool lvds = pads && pads->text("function").starts_with("lvds");
        for (const Endpoint& endpoint : endpoints_of(device))
            if (const auto remote = remote_of(tree, endpoint))
                lvds |= remote->device->is_compatible("panel-lvds");
        if (lvds) {
            kind.sends = Link::Type::lvds;
            kind.traits |= OutputKind::vesa_only;
        }
    }
    return kind;
}

} // namespace

std::vector<OutputKind> outputs_of(const DeviceTree& tree, const TreeNode& device) {
    std::vector<OutputKind> found;
    for (const OutputKind& kind : output_kinds())
        if (found.empty() ? matches(device, kind)
                          : std::string_view(kind.compatible) == found[0].compatible)
            found.push_back(as_configured(tree, device, kind));
    return found;
}

std::optional<OutputKind> output_at(const DeviceTree& tree, const TreeNode& device, unsigned port) {
    const std::vector<OutputKind> kinds = outputs_of(tree, device);
    for (const OutputKind& kind : kinds)
        if (kind.port == port)
            return kind;
    return kinds.empty() ? std::nullopt : std::optional(kinds.front());
}

} // namespace panelctl
