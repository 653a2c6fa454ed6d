// U-Boot's mode string, in a defconfig's CONFIG_VIDEO_LCD_MODE or after video=ctfb:
//
//   x:800,y:600,depth:18,pclk_khz:40000,le:88,ri:40,up:23,lo:1,hs:128,vs:4,sync:3,vmode:0

#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

/// The line's key:value pairs, if they are a mode. C may break the string into several.
Statements mode_string(const TextLine& line) {
    const std::string text = lower(line.text);
    const std::size_t driver = text.find("ctfb:");
    if (line.is_comment() ||
        (driver == text.npos && !has_part(text, "lcd_mode") && !has_part(text, "pclk")))
        return {};
    Statements stated;
    const Words words =
        words_of(std::string_view(text).substr(driver == text.npos ? 0 : driver + 5), ",=\"'`;");
    for (const std::string_view word : words)
        if (const Words pair = split(word, ':'); pair.size() == 2 && !pair[1].empty())
            state(stated, pair[0], Stated::from_text(pair[1], line.place()));
    return stated.contains("x") && stated.contains("y") ? stated : Statements{};
}

/// Neither key sets the other: sunxi's driver takes the kHz, and most others the period.
void read_uboot_clock(Values& values, SourceTiming& timing) {
    if (!values.has("pclk_khz"))
        return timing.set_clock_period(values.number("pclk"), "pclk");
    timing.set_clock({.typ = values.number("pclk_khz")}, "kHz");
    const double period = values.extra("pclk");
    if (period > 0 && std::abs(period * *timing.clock_hz.typ / 1e12 - 1) > 0.01)
        timing.warnings.push_back(
            fmt::format("pclk gives {} MHz and disagrees with pclk_khz, which was taken",
                        format_number(1e6 / period)));
}

void read_uboot_mode(Values values, SourceTiming& timing) {
    for (const char* key : {"ri", "hs", "le", "lo", "vs", "up"})
        if (!values.has(key))
            throw bad_input("{} is missing. U-Boot takes it from a built-in mode, by default its "
                            "640x480: add the datasheet's value",
                            key);
    timing.h = values.axis({"x", "ri", "hs", "le"});
    timing.v = values.axis({"y", "lo", "vs", "up"});
    read_uboot_clock(values, timing);
    if (values.has("sync")) {
        const double sync = values.number("sync");
        timing.set_fb_sync(sync);
        // The script that made most of these strings from FEX files writes 3 whatever they say.
        timing.polarity_assumed = sync == 3;
    }
    timing.progressive = !values.is("vmode", "1") && !values.is("vmode", "2");
    values.is("vmode", "0");
    timing.claimed_hz = values.extra("refresh");
    timing.bits = values.meaning<int>("depth", {{"18", 6}, {"24", 8}});
}

void read_defconfig(Values values, SourceTiming& timing) {
    for (const Link::Type link : {Link::Type::parallel, Link::Type::lvds})
        for (const char* option : {"panel", "if"})
            if (values.is(fmt::format("config_video_lcd_{}_{}", option, name_of(link)), "y"))
                timing.link = link;
    values.leave_to_board({"config_video_lcd_power", "config_video_lcd_bl_*"});
}

} // namespace

void read_uboot_modes(const Source& source, SourceTimings& found) {
    if (!source.mentions({"ctfb:", "lcd_mode", "pclk"}))
        return;
    Statements options;
    for_each_line(source, [&](const TextLine& line) {
        const Words words = words_of(line.text, "=\"");
        if (words.size() == 2 && lower(words[0]).starts_with("config_video_lcd_") &&
            !equal_ignoring_case(words[0], "config_video_lcd_mode"))
            state(options, words[0], Stated::from_text(words[1], line.place()));
    });
    for_each_line(source, [&](const TextLine& line) {
        if (const Statements stated = mode_string(line); !stated.empty())
            add_timing(found, {.format = "U-Boot mode", .place = line.place()},
                       [&](SourceTiming& timing) {
                           read_uboot_mode({stated, timing}, timing);
                           read_defconfig({options, timing}, timing);
                       });
    });
}

void refuse_video_argument(const Source& source, SourceTimings& /*found*/) {
    for_each_line(source, [](const TextLine& line) {
        const std::string text = lower(line.text);
        for (const std::string_view word : words_of(text, "\"'`;")) {
            if (!has_part(word, "video") || word.find('=') == word.npos)
                continue;
            for (const std::string_view part : words_of(word, "=:,"))
                if (const std::size_t x = part.find('x'); x != part.npos &&
                                                          to_integer(part.substr(0, x)) > 0 &&
                                                          to_integer(part.substr(x + 1, 2)))
                    throw bad_input("{}: \"{}\" gives a size and no porches: it only selects one "
                                    "of the driver's modes",
                                    line.place(), excerpt(part))
                        .advise("On the running board, panelctl probe shows that mode.");
        }
    });
}

} // namespace panelctl
