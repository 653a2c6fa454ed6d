// Allwinner's lcd_* keys, and the FEX files that first held them.

#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

/// The back porch includes the sync, which takes at least one clock on each channel.
SourceAxis allwinner_axis(Values& values, char axis, double active, double total, double channels) {
    const double sync = std::max({channels, values.extra(fmt::format("lcd_{}spw", axis)),
                                  values.extra(fmt::format("lcd_hv_{}spw", axis))});
    const double start = values.number(fmt::format("lcd_{}bp", axis));
    return SourceAxis::from_counts(active, total - active - start, sync, start - sync);
}

void read_allwinner_signal(Values& values, SourceTiming& timing) {
    const double height = values.number("lcd_y");
    double lines = values.number("lcd_vt");
    // Up to the A20 the key is twice the total. These two keys came with the A31.
    const bool is_later_soc = values.has("lcd_lvds_if") || values.has("lcd_lvds_colordepth");
    if (!is_later_soc && lines >= 2 * height) {
        timing.notes.push_back(fmt::format(
            "lcd_vt was halved, as the A10, A13 and A20 do. On a later SoC the total is all {}",
            format_number(lines)));
        lines = std::floor(lines / 2);
    }
    timing.h = allwinner_axis(values, 'h', values.number("lcd_x"), values.number("lcd_ht"),
                              timing.channels);
    timing.v = allwinner_axis(values, 'v', height, lines, 1);
    values.set_clock("lcd_dclk_freq", "MHz");
    if (const auto bits =
            values.meaning<int>("lcd_hv_sync_polarity", {{"0", 0}, {"1", 1}, {"2", 2}, {"3", 3}})) {
        timing.v.sync_high = (*bits & 1) != 0;
        timing.h.sync_high = (*bits & 2) != 0;
    }
}

void read_allwinner_link(Values& values, SourceTiming& timing) {
    using Type = Link::Type;
    if (values.is("lcd_if", "1"))
        throw bad_input("lcd_if = 1 is an 8080 bus, which sends no video signal");
    timing.link = values.meaning<Type>(
        "lcd_if", {{"0", Type::parallel}, {"3", Type::lvds}, {"4", Type::dsi}, {"5", Type::edp}});
    if (values.is("lcd_if", "6")) {
        timing.link = Type::parallel;
        timing.notes.emplace_back("lcd_if = 6 sends parallel RGB to an external DSI bridge. "
                                  "panelctl does not set that bridge up");
    }
    timing.bits = values.meaning<int>("lcd_frm", {{"0", 8}, {"1", 6}});

    // Files fill in the keys of every link, whichever they use.
    for (const auto& [link, keys] :
         {std::pair{Type::lvds, "lcd_lvds_*"}, {Type::dsi, "lcd_dsi_*"}, {Type::edp, "lcd_edp_*"}})
        if (timing.link && timing.link != link)
            values.pass_over({keys});
    if (timing.link != Type::lvds)
        return;
    if (values.is("lcd_lvds_if", "1") || values.is("lcd_lvds_ch", "1"))
        timing.channels = 2;
    const bool six_bits =
        values.is("lcd_lvds_colordepth", "1") || values.is("lcd_lvds_bitwidth", "1");
    const bool jeida = values.is("lcd_lvds_mode", "1");
    timing.set_mapping(six_bits ? "jeida-18" : jeida ? "jeida-24" : "vesa-24");
}

} // namespace

Values read_allwinner(Statements stated, SourceTiming& timing) {
    Values values(std::move(stated), timing);
    timing.disabled = timing.disabled || values.is("lcd_used", "0");
    read_allwinner_link(values, timing);
    read_allwinner_signal(values, timing);
    timing.set_size(values.extra("lcd_width"), values.extra("lcd_height"));
    values.is("lcd_driver_name", "default_lcd"); // Any other is C code that does more.
    values.pass_over_zeros();
    values.pass_over({"lcd_used", "lcdd*", "lcdclk", "lcdde", "lcdhsync", "lcdvsync",
                      "lcd_gamma_tbl_*", "lcd_bright*", "lcd_contrast", "lcd_saturation",
                      "lcd_hue"});
    values.leave_to_board({"lcd_power", "lcd_power_used", "lcd_pin_power*", "lcd_pwm*", "lcd_bl_*",
                           "lcd_backlight*"});
    return values;
}

void read_fex(const Source& source, SourceTimings& found) {
    if (!source.mentions({"lcd_dclk_freq", "lcd_hbp"}))
        return;
    SourceTiming start;
    Statements stated;
    const auto finish = [&] {
        // A display that a board lacks has its section too, with zeros or nothing.
        const auto width = stated.find("lcd_x");
        if (width == stated.end() ? stated.contains("lcd_hbp")
                                  : width->second.numbers != std::vector{0.0})
            add_timing(found, start, [&](SourceTiming& timing) { read_allwinner(stated, timing); });
        stated.clear();
    };
    for_each_line(source, [&](const TextLine& line) {
        const std::string_view text = trim(line.text.substr(0, line.text.find_first_of(";#")));
        const std::size_t equals = text.find('=');
        if (text.starts_with('[') && text.ends_with(']')) {
            finish();
            start.name = lower(excerpt(text.substr(1, text.size() - 2)));
        }
        if (equals == text.npos || !equal_ignoring_case(text.substr(0, 3), "lcd"))
            return;
        const Words value = words_of(text.substr(equals + 1), "\"");
        if (value.empty() || value[0].starts_with('<')) // The second is a device tree's.
            return;
        if (stated.empty())
            start = {.format = "FEX", .place = line.place(), .name = start.name};
        state(stated, trim(text.substr(0, equals)), Stated::from_text(value[0], line.place()));
    });
    finish();
}

} // namespace panelctl
