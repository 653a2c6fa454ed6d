// An entry for the kernel's drivers/gpu/drm/panel/panel-simple.c.

#include "formats/export/writers.hpp"
#include "panel/bus_format.hpp"

namespace panelctl {
namespace {

/// The kernel's triple has no way to leave a side open, so the value stands for a missing limit.
std::string triple(std::string_view member, const Range& range, double value) {
    return fmt::format("\t.{} = {{ {:.0f}, {:.0f}, {:.0f} }},\n", member,
                       std::min(value, range.min.value_or(value)), value,
                       std::max(value, range.max.value_or(value)));
}

std::string timing_entry(const ExportRequest& request, const std::string& name, Export& out) {
    const Timing timing = request.panel.kms_timing();
    const Mode& mode = request.mode;
    std::string text = fmt::format("static const struct display_timing {}_timing = {{\n", name);
    const auto row = [&](const std::string& member, const std::string& key, const Range& range,
                         double value) {
        text += triple(member, range, value);
        if (range.min && range.max)
            out.carried.insert(key);
    };
    row("pixelclock", "clock_mhz", timing.clock_mhz.times(1e6), mode.clock_khz * 1e3);
    const auto axis = [&](const std::string& prefix, const AxisTable& table, const Axis& counts) {
        text += triple(prefix + "active", {}, counts.active);
        row(prefix + "front_porch", prefix + "_front_porch", table.front_porch, counts.front_porch);
        row(prefix + "back_porch", prefix + "_back_porch", table.back_porch, counts.back_porch);
        row(prefix + "sync_len", prefix + "_sync", table.sync, counts.sync);
    };
    axis("h", timing.h, mode.h);
    axis("v", timing.v, mode.v);
    return text + fmt::format("\t.flags = DISPLAY_FLAGS_HSYNC_{} | DISPLAY_FLAGS_VSYNC_{},\n}};\n",
                              mode.h.sync_high ? "HIGH" : "LOW", mode.v.sync_high ? "HIGH" : "LOW");
}

std::string delays(const ExportRequest& request, Export& out) {
    std::string text = "\t.delay = {\n";
    for (const KernelDelay& delay : kernel_delays_for(request))
        text += fmt::format("\t\t.{} = {:.0f},\n", delay.name, std::ceil(delay.carry(out)));
    if (request.panel.power.signal_to_vdd_off_ms.max)
        out.warn("panel-simple switches VDD off about 1 s after the video signal stops");
    return text + "\t},\n";
}

std::string bus(const ExportRequest& request, Export& out) {
    const Link& link = request.panel.link;
    const BusFormat& format = bus_format_for(export_mapping(request, out), bits_sent(request));
    std::string text = fmt::format("\t.bpc = {},\n\t.bus_format = {},\n", format.bits, format.name);

    // The driver complains of a clock edge on an LVDS panel.
    const bool parallel = link.type == Link::Type::parallel;
    text += fmt::format("\t.bus_flags = DRM_BUS_FLAG_DE_{}", link.de_high ? "HIGH" : "LOW");
    if (parallel)
        text += fmt::format(" | DRM_BUS_FLAG_PIXDATA_SAMPLE_{}EDGE",
                            link.samples_on_rising_edge ? "POS" : "NEG");
    out.carried.insert({"de", "samples_on"});
    return text + fmt::format(",\n\t.connector_type = DRM_MODE_CONNECTOR_{},\n",
                              parallel ? "DPI" : "LVDS");
}

} // namespace

void write_panel_simple(const ExportRequest& request, Export& out) {
    const Panel& panel = request.panel;
    const std::string name = identifier_of(compatible_of(panel));
    std::string text = timing_entry(request, name, out);
    text += fmt::format("\nstatic const struct panel_desc {0} = {{\n"
                        "\t.timings = &{0}_timing,\n"
                        "\t.num_timings = 1,\n",
                        name);
    if (panel.glass.width_mm && panel.glass.height_mm)
        text += fmt::format("\t.size = {{\n\t\t.width = {:.0f},\n\t\t.height = {:.0f},\n\t}},\n",
                            *panel.glass.width_mm, *panel.glass.height_mm);
    text += delays(request, out);
    text += bus(request, out);
    out.content = text + fmt::format("}};\n\n"
                                     "/*\n"
                                     " * For platform_of_match[]:\n"
                                     " *\t{{ .compatible = \"{}\", .data = &{} }},\n"
                                     " */\n",
                                     compatible_of(panel), name);
}

} // namespace panelctl
