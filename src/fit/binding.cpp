#include "fit/steps.hpp"

namespace panelctl {
namespace {

/// panel-dpi gives no bus format and has one port, so something else must set the link up.
bool works_with_panel_dpi(const FitRequest& request, const Site& site) {
    const auto needs_format = [&](const Endpoint& output) {
        const auto kind = output_at(request.tree, *output.device, output.port);
        return kind && kind->has(OutputKind::needs_bus_format);
    };
    if (std::ranges::any_of(site.path(request.tree), needs_format))
        return false;
    if (site.has(OutputKind::Setting::fsl_mapping))
        return true;
    return request.panel.link.channels == 1 &&
           (site.sends(request.panel) == Link::Type::parallel ||
            site.has(OutputKind::fixed_mapping) ||
            (!site.kind && site.old_binding() == &Binding::panel_dpi));
}

/// An output's own display-timings cannot name a supply or a backlight.
bool keeps_output_timings(const FitRequest& request, const Site& site) {
    ExportBoard board = request.board;
    return site.has(OutputKind::holds_timings) && site.device->child("display-timings") &&
           !site.old && !site.far_end(request.tree) && !request.overlay &&
           (request.take_lines || wired_parts(board).empty());
}

/// The best first.
std::vector<NodeForm> workable_forms(const FitRequest& request, const Site& site) {
    using enum OutputKind::Trait;
    const Binding* old = site.old_binding();
    if (old == &Binding::tilcdc_panel)
        return {{old}};
    std::vector<NodeForm> forms;
    if (keeps_output_timings(request, site))
        forms.push_back({&Binding::output_timings, false, site.device});
    if (old == &Binding::simple_panel || site.has(uses_simple_panel))
        forms.push_back({&Binding::simple_panel});
    if (works_with_panel_dpi(request, site))
        forms.push_back({&Binding::panel_dpi});
    if (request.panel.link.type == Link::Type::lvds && !site.has(only_panel_dpi)) {
        const bool works_without = old == &Binding::panel_lvds && !site.has(needs_encoder);
        forms.push_back({&Binding::panel_lvds, site.sends(request.panel) == Link::Type::parallel &&
                                                   site.kind && site.has_graph() &&
                                                   !site.has(takes_no_bridge) && !works_without});
    }
    std::stable_partition(forms.begin(), forms.end(), [&](const NodeForm& form) {
        return form.binding == old && !form.encoder;
    });
    return forms;
}

} // namespace

NodeForm choose_binding(const FitRequest& request, const Site& site) {
    const std::vector<NodeForm> forms = workable_forms(request, site);
    if (forms.empty())
        throw bad_input("{} cannot drive {}: its driver needs a bus format, and panel-dpi states "
                        "none",
                        site.describe(), request.panel.model)
            .advise("Add the panel to the kernel with --format panel-simple.");
    const auto in_kernel = std::ranges::find_if(forms, [&](const NodeForm& form) {
        const Kernel* kernel = request.kernel;
        return !kernel || (kernel->lacks(form.binding->compatible).empty() &&
                           (!form.encoder || kernel->lacks("lvds-encoder").empty()));
    });
    // If the kernel has none, the check of the finished fit names what the best one lacks.
    NodeForm form = in_kernel == forms.end() ? forms.front() : *in_kernel;

    // An overlay cannot delete the old values, and a generic driver does not look on a bus.
    const TreeNode* old = site.old ? site.old->panel : nullptr;
    if (old && !request.overlay && (old->depth == 1 || form.binding == site.old_binding()))
        form.edited = old;
    if (form.binding == &Binding::tilcdc_panel && !form.edited)
        throw overlay_cannot_delete(*site.device, "lose its old timing");
    return form;
}

} // namespace panelctl
