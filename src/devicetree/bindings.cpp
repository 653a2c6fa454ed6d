#include "devicetree/bindings.hpp"

namespace panelctl {

const Binding* binding_of(const TreeNode& panel) {
    for (const Binding* binding :
         {&Binding::panel_lvds, &Binding::panel_dpi, &Binding::tilcdc_panel})
        if (panel.is_compatible(binding->compatible))
            return binding;
    // Old mainline trees have "simple-panel" after a model's name, where it binds no driver.
    const bool is_vendors = panel.text("compatible") == "simple-panel" ||
                            (panel.is_compatible("simple-panel") && panel.find("rockchip,output"));
    return is_vendors ? &Binding::simple_panel : nullptr;
}

const TreeNode* timing_of(const DeviceTree& tree, const TreeNode& node) {
    const TreeNode* list = node.child("display-timings");
    if (!list || list->children.empty())
        return node.child("panel-timing");
    const TreeNode* native = tree.follow(*list, "native-mode");
    return native ? native : list->ordered_children().front();
}

} // namespace panelctl
