#include "fit/fit.hpp"

#include "fit/steps.hpp"
#include "formats/export/writers.hpp"

namespace panelctl {

Fit fit_panel(FitRequest request) {
    const DeviceTree& tree = request.tree;
    if (tree.root().child("__fixups__") || tree.root().child("fragment@0"))
        throw bad_input("{} is an overlay", tree.root().place)
            .advise("Give the tree that the board boots.");
    Changes changes(request);
    if (!tree.loss().empty())
        changes.warnings.push_back(tree.loss());

    if (const auto remark = framebuffer_remark(tree))
        changes.warn("{}. This fit works only on a kernel with the DRM driver", *remark);

    const Site site = choose_site(request);
    require_drivable(request, site, changes);
    const NodeForm form = choose_binding(request, site);
    request.binding = form.binding;
    request.board.mapping = choose_mapping(request, site, changes);
    request.board.vdd_first = site.has(OutputKind::vdd_first);
    if (site.old && site.old->timing && site.sends(request.panel) == Link::Type::parallel)
        request.board.pixelclk_active = site.old->timing->number("pixelclk-active");
    const LinkPlan link = plan_link(request, site, form);
    const PowerPlan power = plan_power(request, site);

    changes.merge(release_old_panel(request, site, form));
    changes.merge(link.changes);
    changes.merge(plan_clocks(request, site));
    changes.merge(power.changes);
    const PanelPlan panel = plan_panel(request, site, form, link, power, changes);
    changes.merge(panel.changes);

    // Once it has the lines, panelctl enforces most rules itself, so the tree need not.
    for (const auto& [key, phrase] : datasheet_rules(request))
        if (request.take_lines && !contains({"de", "samples_on", "straps", "sequence"}, key))
            changes.carried.insert(key);
    if (changes.holds_phandles())
        changes.warn(
            "the tree has no labels, so the overlay holds its phandles, and works only with "
            "this build of the tree");
    Fit fit{{changes, (request.overlay ? overlay_heading : "") + changes.source()},
            power.taken,
            panel.connector};
    fit.source.mode = request.mode;
    fit.taken.mapping = mapping_sent(request);
    finish_export(request, "dts", fit.source);
    return fit;
}

} // namespace panelctl
