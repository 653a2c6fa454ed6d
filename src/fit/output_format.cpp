#include "fit/steps.hpp"

#include "formats/export/writers.hpp"
#include "panel/bus_format.hpp"

namespace panelctl {
namespace {

void check_polarities(const FitRequest& request, const Site& site, const NodeForm& form,
                      Changes& changes) {
    const Link& link = request.panel.link;
    if (!link.de_high && (site.has(OutputKind::ignores_de) ||
                          (form.encoder && site.has(OutputKind::encoder_hides_de))))
        changes.warn("the driver of {} ignores DE's polarity, and the panel wants it low",
                     site.describe());
    else
        changes.carried.insert("de");
    if (link.type != Link::Type::parallel)
        return;

    const TreeNode* info = form.edited ? form.edited->child("panel-info") : nullptr;
    if (form.binding == &Binding::tilcdc_panel && info) {
        if (link.samples_on_rising_edge)
            changes.add(*info, "invert-pxl-clk;");
        else
            changes.unset(*info, "invert-pxl-clk");
    } else if (site.has(OutputKind::ignores_edge)) {
        return changes.warn("the driver of {} ignores the clock edge, and the panel samples on the "
                            "{} one. Check with `panelctl pattern transitions`",
                            site.describe(), link.samples_on_rising_edge ? "rising" : "falling");
    }
    changes.carried.insert("samples_on");
}

/// On a parallel output, the old panel's bus-format says which pads carry which bits.
std::optional<std::uint32_t> wired_bus_format(const FitRequest& request, const Site& site,
                                              Changes& changes) {
    const auto code = site.old ? site.old->panel->number("bus-format") : std::nullopt;
    if (!code || site.sends(request.panel) != Link::Type::parallel)
        return std::nullopt;
    const BusFormat* format = find_by(bus_formats, &BusFormat::code, code);
    if (format && (!format->mapping.empty() || has_part(format->name, "X8")))
        return std::nullopt; // It is LVDS or serial RGB, and so was only the old panel's.
    const int lines = !format ? 0 : format->name.ends_with("X16") ? 16 : 3 * format->bits;
    if (const int bits = 3 * bits_sent(request); lines != bits)
        changes.warn("bus-format stays {:#x}, since it describes the board's wiring. {}", *code,
                     format ? fmt::format("So {} data lines feed a panel of {} bits", lines, bits)
                            : fmt::format("Check that it suits a panel of {} bits", bits));
    return code;
}

Strings format_properties(const FitRequest& request, const Site& site, Changes& changes) {
    const bool is_parallel = site.sends(request.panel) == Link::Type::parallel;
    const std::string mapping = is_parallel ? "" : mapping_sent(request);
    const int bits = bits_sent(request);
    std::optional<std::uint32_t> code = wired_bus_format(request, site, changes);
    Strings properties;
    if (request.binding->has(Binding::bus_format)) {
        code = code.value_or(bus_format_for(mapping, bits).code);
        properties.push_back(fmt::format("bpc = <{}>;", bits));
    }
    if (code)
        properties.push_back(fmt::format("bus-format = <{:#x}>;", *code));
    if (site.old && site.old->panel->find("rockchip,output")) // As Rockchip's Linux 4.4 wants it.
        append(properties, {fmt::format("rockchip,output = \"{}\";",
                                        is_parallel                        ? "rgb"
                                        : request.panel.link.channels == 2 ? "duallvds"
                                                                           : "lvds"),
                            fmt::format("rockchip,data-mapping = \"{}\";",
                                        mapping == "jeida-24" ? "jeida" : "vesa"),
                            fmt::format("rockchip,data-width = <{}>;", 3 * bits)});
    return properties;
}

} // namespace

std::string choose_mapping(const FitRequest& request, const Site& site, ExportNotes& notes) {
    const Panel& panel = request.panel;
    const std::string& asked = request.board.mapping;
    if (panel.link.type != Link::Type::lvds)
        return asked;
    // A transmitter's wiring sets the mapping, and the old panel's node is the only record of it.
    const bool is_wired = site.has(OutputKind::fixed_mapping);
    if (is_wired && asked.empty() && site.old && contains(lvds_mappings, site.old->mapping)) {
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
        notes.warn("the LVDS transmitter's wiring sets the mapping. If it is not "
                   "{}, give the real one with --mapping",
                   mapping_sent(request));
    if (site.has(OutputKind::vesa_only) && mapping_sent(request) == "jeida-24")
        throw bad_input("{} cannot send jeida-24", site.describe())
            .advise("Give --mapping vesa-24 or jeida-18.");
    return asked;
}

FormatPlan plan_format(const FitRequest& request, const Site& site, const NodeForm& form) {
    using enum OutputKind::Setting;
    const TreeNode& device = *site.device;
    const unsigned width = 3 * bits_sent(request);
    FormatPlan plan{Changes(request)};
    Changes& changes = plan.changes;
    const auto warn_of_width = [&](std::string_view name, const auto& before) {
        changes.warn("{} now sends {} bits, where its {} was {}. Check that those lines are wired "
                     "and muxed",
                     device.path(), width, name, before);
    };
    check_polarities(request, site, form, changes);
    plan.panel_properties = format_properties(request, site, changes);

    if (site.has(fsl_mapping)) {
        changes.set(device, "fsl,data-mapping",
                    mapping_sent(request) == "jeida-24" ? "jeida" : "spwg");
        changes.set(device, "fsl,data-width", width);
    } else if (site.has(pix_fmt)) {
        const std::string before = device.text("interface-pix-fmt");
        const std::string format = width == 24 ? "rgb24" : "bgr666"; // Its name for RGB666_1X18.
        if (!before.empty() && before != format)
            warn_of_width("interface-pix-fmt", before);
        changes.set(device, "interface-pix-fmt", format);
    } else if (site.has(bus_width) || site.has(data_lines)) {
        const char* name = site.has(bus_width) ? "bus-width" : "data-lines";
        const auto before = site.endpoint ? site.endpoint->number(name) : std::nullopt;
        if (before && before != width)
            warn_of_width(name, *before);
        if (before != width)
            plan.endpoint_properties.push_back(fmt::format("{} = <{}>;", name, width));
    } else if (form.binding == &Binding::panel_dpi && plan.panel_properties.empty() && site.kind &&
               site.sends(request.panel) == Link::Type::parallel) {
        changes.warn("panel-dpi cannot state the bus width, so {} sends its driver's default. Wire "
                     "the {} data lines to suit",
                     device.path(), width);
    }

    if (!site.old && site.sends(request.panel) == Link::Type::parallel &&
        !device.find("pinctrl-0") && !device.is_compatible("lvds-decoder"))
        changes.warn("{} has no pinctrl-0. If its pads need muxing, add that", device.path());
    // Exynos prefers its own timing to the panel's.
    if (const TreeNode* timings = device.child("display-timings");
        timings && site.has(OutputKind::takes_no_bridge) && site.has(OutputKind::controller))
        changes.remove(*timings);
    return plan;
}

} // namespace panelctl
