#include "formats/import/structs.hpp"

namespace panelctl {
namespace {

void read_display_mode(Values& values, SourceTiming& timing) {
    values.set_positions({"hdisplay", "hsync_start", "hsync_end", "htotal", "vdisplay",
                          "vsync_start", "vsync_end", "vtotal"});
    timing.set_clock({.typ = values.number("clock")}, "kHz");
    timing.claimed_hz = values.extra("vrefresh");
    timing.set_size(values.extra("width_mm"), values.extra("height_mm"));
    timing.set_drm_flags(values.has_number("flags") ? values.number("flags") : 0);
    values.choose(timing.h.sync_high, "flags", "*_PHSYNC", "*_NHSYNC");
    values.choose(timing.v.sync_high, "flags", "*_PVSYNC", "*_NVSYNC");
    if (values.is("flags", "*_INTERLACE") || values.is("flags", "*_DBLSCAN"))
        timing.progressive = false;
    values.pass_over({"type", "name"});
}

Range timing_entry(Values& values, const std::string& name) {
    if (!values.has(name + ".typ"))
        return values.range(name);
    if (values.has(name + ".min") && values.has(name + ".max"))
        return {values.number(name + ".min"), values.number(name + ".typ"),
                values.number(name + ".max")};
    return {.typ = values.number(name + ".typ")};
}

void read_display_timing(Values& values, SourceTiming& timing) {
    for (const auto& [axis, prefix] : {std::pair{&timing.h, std::string("h")}, {&timing.v, "v"}}) {
        *axis = {*timing_entry(values, prefix + "active").typ,
                 timing_entry(values, prefix + "front_porch"),
                 timing_entry(values, prefix + "sync_len"),
                 timing_entry(values, prefix + "back_porch")};
        values.choose(axis->sync_high, "flags", '*' + prefix + "sync_high",
                      '*' + prefix + "sync_low");
    }
    timing.set_clock(timing_entry(values, "pixelclock"), "Hz");
    values.choose(timing.de_high, "flags", "*_DE_HIGH", "*_DE_LOW");
    // These name the edge that drives the data. The panel samples on the other.
    values.choose(timing.samples_on_rising_edge, "flags", "*_PIXDATA_NEGEDGE", "*_PIXDATA_POSEDGE");
    timing.progressive = !values.is("flags", "*_INTERLACED") && !values.is("flags", "*_DOUBLESCAN");
}

void read_fb_videomode(Values& values, SourceTiming& timing) {
    timing.h = values.axis({"xres", "right_margin", "hsync_len", "left_margin"});
    timing.v = values.axis({"yres", "lower_margin", "vsync_len", "upper_margin"});
    timing.set_clock_period(values.number("pixclock"), ".pixclock");
    timing.claimed_hz = values.extra("refresh");
    timing.set_fb_sync(values.has_number("sync") ? values.number("sync") : 0);
    if (values.is("sync", "*_HOR_HIGH_ACT"))
        timing.h.sync_high = true;
    if (values.is("sync", "*_VERT_HIGH_ACT"))
        timing.v.sync_high = true;
    for (const char* scan : {"*_INTERLACED", "*_DOUBLE", "1", "2"})
        timing.progressive = timing.progressive && !values.is("vmode", scan);
    values.is("vmode", "*_NONINTERLACED");
    if (const Stated* name = values.take("name");
        name && name->words.size() == 1 && !equal_ignoring_case(name->words[0], "null"))
        timing.aliases.push_back(std::exchange(timing.name, name->words[0]));
    values.pass_over({"flag"}); // Where the mode came from.
}

void read_described_link(Values& values, SourceTiming& timing) {
    using Type = Link::Type;
    const bool parallel_format = read_bus_format(values, "bus_format", timing);
    if (const auto type = values.meaning<Type>(
            "connector_type", {{"*_LVDS", Type::lvds}, {"*_DSI", Type::dsi}, {"*_EDP", Type::edp}}))
        timing.link = type;
    else if ((values.is("connector_type", "*_DPI") || parallel_format) && timing.mapping.empty())
        timing.link = Type::parallel;

    if (const auto bits = values.meaning<int>(
            "format", {{"MIPI_DSI_FMT_RGB888", 8}, {"MIPI_DSI_FMT_RGB666*", 6}})) {
        timing.link = Type::dsi;
        timing.bits = bits;
    }
    // U-Boot's display_info_t, on i.MX. An RGB format there may go to either link.
    if (values.is("enable", "*_lvds") || values.is("pixfmt", "*_LVDS888"))
        timing.link = Type::lvds;
    if (values.is("pixfmt", "*_LVDS666"))
        timing.set_mapping("jeida-18");
    if (const auto bits =
            values.meaning<int>("pixfmt", {{"*_RGB666", 6}, {"*_RGB24", 8}, {"*_LVDS888", 8}}))
        timing.bits = bits;

    read_bits_per_colour(values, timing);
}

} // namespace

const std::array<TimingStruct, 3> timing_structs{{
    {"drm_display_mode", "hdisplay", read_display_mode},
    {"display_timing", "hactive", read_display_timing},
    {"fb_videomode", "left_margin", read_fb_videomode},
}};

void read_descriptor(Values& values, SourceTiming& timing) {
    for (const auto& [width, height] : {std::pair{"size.width", "size.height"},
                                        {"size.width_mm", "size.height_mm"},
                                        {"width_mm", "height_mm"}})
        timing.set_size(values.extra(width), values.extra(height));
    for (const auto& [name, key] : kernel_delays)
        timing.set_delay(key, values.extra(fmt::format("delay.{}", name)));
    read_described_link(values, timing);

    values.choose(timing.de_high, "bus_flags", "*_DE_HIGH", "*_DE_LOW");
    auto& rising = timing.samples_on_rising_edge;
    values.choose(rising, "bus_flags", "*_PIXDATA_NEGEDGE", "*_PIXDATA_POSEDGE");
    values.choose(rising, "bus_flags", "*_PIXDATA_DRIVE_NEGEDGE", "*_PIXDATA_DRIVE_POSEDGE");
    values.choose(rising, "bus_flags", "*_PIXDATA_SAMPLE_POSEDGE", "*_PIXDATA_SAMPLE_NEGEDGE");
    values.pass_over({"num_modes", "num_timings", "name"});
    values.pass_over({"bus", "addr", "detect"}); // How U-Boot tells that the panel is there.
}

} // namespace panelctl
