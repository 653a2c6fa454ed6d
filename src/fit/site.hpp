#pragma once

#include "devicetree/panel_chain.hpp"
#include "fit/fit.hpp"

/// The first step of a fit: which of the board's outputs gets the panel.
namespace panelctl {

/// An output of the board that a panel can be linked to.
struct Site {
    const TreeNode* device;
    unsigned port = 0;
    const TreeNode* endpoint = nullptr; ///< Null if the tree does not have it yet.
    std::optional<OutputKind> kind;     ///< Unset for a device that is not in the table.
    std::optional<PanelChain> old;      ///< The panel that is on it now.
    const TreeNode* decoder = nullptr;  ///< An lvds-decoder before that panel, which has to go.

    bool has(OutputKind::Trait trait) const { return kind && kind->has(trait); }
    bool has(OutputKind::Setting setting) const { return kind && kind->setting == setting; }

    const Binding* old_binding() const { return old ? binding_of(*old->panel) : nullptr; }

    /// Whether the panel is linked with endpoints. A few old bindings do without them.
    bool has_graph() const { return !old || !old->outputs.empty(); }

    /// This output, then each one that feeds it, back to the controller. It includes a disabled
    /// device if that is the only possible input.
    std::vector<Endpoint> path(const DeviceTree& tree) const;

    /// What comes out of it. If the tree does not tell, it is taken to suit `panel`.
    Link::Type sends(const Panel& panel) const;

    /// The endpoint that it is linked to now.
    std::optional<Endpoint> far_end(const DeviceTree& tree) const;

    /// "/ldb/lvds-channel@0 (fsl,imx6q-ldb)"
    std::string describe() const;
};

Site site_at(const DeviceTree& tree, const TreeNode& device, unsigned port);

/// The output that `name` gives by a label or a path: of its panel, its endpoint or its device.
Site named_site(const FitRequest& request, const std::string& name);

/// The output that the request names, or else the only one that can be meant. Otherwise throws bad
/// input that lists the choices.
Site choose_site(const FitRequest& request);

/// Throws if the output's driver cannot drive the panel, or the request's kernel lacks that driver.
void require_drivable(const FitRequest& request, const Site& site, ExportNotes& notes);

} // namespace panelctl
