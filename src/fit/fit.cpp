#include "fit/fit.hpp"

#include "base/error.hpp"
#include "fit/mapping.hpp"
#include "fit/panel_node.hpp"
#include "formats/export/tree_text.hpp"
#include "formats/export/writers.hpp"

namespace panelctl {
namespace {

/// Once it has the lines, panelctl enforces these rules itself, so the tree need not.
void carry_by_panelctl(const ExportRequest& request, ExportNotes& notes) {
    for (const auto& [key, phrase] : datasheet_rules(request))
        if (!contains({"de", "samples_on", "straps", "sequence"}, key))
            notes.carried.insert(key);
}

} // namespace

Fit fit_panel(FitRequest request) {
    const DeviceTree& tree = request.tree;
    if (tree.root().child("__fixups__") || tree.root().child("fragment@0"))
        throw bad_input("{} is an overlay", tree.root().place)
            .advise("Give the tree that the board boots.");
    Changes changes(request);
    if (!tree.loss().empty())
        changes.warnings.push_back(tree.loss());

    const Site site = choose_site(request);
    require_drivable(request, site);
    request.board.mapping = choose_mapping(request, site, changes);
    const LinkPlan link = plan_link(request, site);
    const PowerPlan power = plan_power(request, site);

    changes.merge(unlink_old_panel(request, site));
    changes.merge(link.changes);
    changes.merge(power.changes);
    changes.merge(write_panel(request, site, link, power, changes));

    if (request.take_lines)
        carry_by_panelctl(request, changes);
    if (changes.holds_phandles())
        changes.warn("the tree has no labels, so the overlay holds its phandles, and fits no other "
                     "build of it");
    Fit fit{{changes, (request.overlay ? overlay_heading : "") + changes.source()}, power.taken};
    fit.source.mode = request.mode;
    fit.taken.mapping = mapping_sent(request);
    finish_export(request, "dts", fit.source);
    return fit;
}

} // namespace panelctl
