#include "fit/mapping.hpp"

#include "base/error.hpp"
#include "formats/export/writers.hpp"

namespace panelctl {

std::string choose_mapping(const FitRequest& request, const Site& site, ExportNotes& notes) {
    const Panel& panel = request.panel;
    const std::string& asked = request.board.mapping;
    if (panel.link.type != Link::Type::lvds)
        return asked;
    // A transmitter's wiring sets the mapping, and the old panel's node is the only record of it.
    const bool is_wired = site.has(OutputKind::fixed_mapping);
    if (is_wired && asked.empty() && site.old && contains(lvds_mappings(), site.old->mapping)) {
        const std::string& wired = site.old->mapping;
        const Strings& taken = panel.link.mappings;
        if (!taken.empty() && !contains(taken, wired) && !request.force)
            throw outside_datasheet("{} is wired for {}, which {} does not take", site.describe(),
                                    wired, panel.model)
                .advise("If it can be rewired, give the new mapping with --mapping.");
        notes.warn("the mapping stays {}, which the transmitter {} is wired for", wired,
                   site.describe());
        return wired;
    }
    if (is_wired || site.sends(panel) == Link::Type::parallel)
        notes.warn("the LVDS transmitter's wiring sets the mapping, and no tree can. If it is not "
                   "{}, give the real one with --mapping",
                   mapping_sent(request));
    if (site.has(OutputKind::vesa_only) && mapping_sent(request) == "jeida-24")
        throw bad_input("{} cannot send jeida-24", site.describe())
            .advise("Give --mapping vesa-24 or jeida-18.");
    return asked;
}

} // namespace panelctl
