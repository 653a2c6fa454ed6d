#pragma once

#include "devicetree/tree.hpp"

/// The ways in which a device tree can state a panel's timing.
namespace panelctl {

struct Binding {
    enum Trait : unsigned {
        names_model = 1 << 0,  ///< The model's own compatible string goes first.
        data_mapping = 1 << 1, ///< data-mapping gives the LVDS mapping.
        bus_format = 1 << 2,   ///< bus-format and bpc give the mapping and the depth.
        timing_list = 1 << 3,  ///< display-timings with single cells, in place of panel-timing.
        size = 1 << 4,         ///< It reads width-mm, height-mm and rotation.
        supply = 1 << 5,       ///< It reads power-supply.
        lines = 1 << 6,        ///< It reads enable-gpios and backlight.
        delays = 1 << 7,       ///< It reads four *-delay-ms properties.
    };

    std::string_view compatible;
    unsigned traits;

    bool has(Trait trait) const { return (traits & trait) != 0; }

    static const Binding panel_lvds;
    static const Binding panel_dpi;
    static const Binding simple_panel; ///< As Rockchip's kernel extends it.
    static const Binding tilcdc_panel;
    static const Binding output_timings; ///< No panel node: the output holds display-timings.
};

inline constexpr Binding Binding::panel_lvds{"panel-lvds",
                                             names_model | data_mapping | size | supply | lines};
inline constexpr Binding Binding::panel_dpi{"panel-dpi", names_model | size | supply | lines};
inline constexpr Binding Binding::simple_panel{"simple-panel", bus_format | timing_list | size |
                                                                   supply | lines | delays};
inline constexpr Binding Binding::tilcdc_panel{"ti,tilcdc,panel", timing_list | lines};
inline constexpr Binding Binding::output_timings{"", timing_list};

/// The binding of a panel's node. Null if only the panel's driver has the timing.
const Binding* binding_of(const TreeNode& panel);

/// The node's panel-timing, or the native one of its display-timings. Null if it has neither.
const TreeNode* timing_of(const DeviceTree& tree, const TreeNode& node);

} // namespace panelctl
