// What xrandr --verbose prints: three lines for each mode.
//
//   800x600 (0x4a) 40.000MHz +HSync +VSync *current +preferred
//         h: width   800 start  840 end  968 total 1056 skew    0 clock  37.88KHz
//         v: height  600 start  601 end  605 total  628           clock  60.32Hz

#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

void read_xrandr_mode(Values values, SourceTiming& timing) {
    values.set_positions({"h: width", "h: start", "h: end", "h: total", "v: height", "v: start",
                          "v: end", "v: total"});
    timing.set_clock({.typ = values.number("clock")}, "MHz");
    timing.claimed_hz = values.extra("v: clock");
    values.choose(timing.h.sync_high, "flags", "+hsync", "-hsync");
    values.choose(timing.v.sync_high, "flags", "+vsync", "-vsync");
    timing.progressive = !values.is("flags", "interlace") && !values.is("flags", "doublescan");
    values.is("h: skew", "0");
    values.pass_over({"h: clock"});
}

/// "60.32Hz", or "60,32Hz" in some locales.
Stated without_unit(std::string_view word, const TextLine& line) {
    const std::string number = excerpt(word.substr(0, word.find_last_not_of("mkhz") + 1));
    return Stated::from_text(replaced(number, ",", '.'), line.place());
}

} // namespace

void read_xrandr(const Source& source, SourceTimings& found) {
    if (!source.mentions({"h: width"}))
        return;
    // The output's EDID, which is printed above the modes, has the same timing and more about it.
    const bool has_edid = find_by(found, &SourceTiming::format, "EDID");
    const char* mark = source.mentions({"+preferred"}) ? "+preferred" : "*current";
    std::optional<Link::Type> link;
    SourceTiming start;
    Statements stated;
    const auto finish = [&] {
        if (stated.contains("h: width"))
            add_timing(found, start, [&](SourceTiming& timing) {
                read_xrandr_mode({stated, timing}, timing);
            });
        stated.clear();
    };
    for_each_line(source, [&](const TextLine& line) {
        follow_connectors(line, link);
        const std::string text = lower(line.text);
        const Words words = words_of(text);
        if (words.size() > 2 && words[1].starts_with("(0x") && words[2].ends_with("mhz")) {
            finish();
            start = {
                .format = "xrandr", .place = line.place(), .name = excerpt(words[0]), .link = link};
            stated["clock"] = without_unit(words[2], line);
            for (const std::string_view flag :
                 std::span(words).first(std::min(words.size(), limits::panel_values)).subspan(3))
                if (flag == "*current" || flag == "+preferred")
                    start.preferred = start.preferred || (flag == mark && !has_edid);
                else
                    stated.try_emplace("flags", Stated{.is_flags = true})
                        .first->second.words.push_back(excerpt(flag));
        } else if (!stated.empty() && (text.starts_with("h: ") || text.starts_with("v: "))) {
            for (std::size_t i = 1; i + 1 < words.size(); i += 2)
                state(stated, fmt::format("{} {}", words[0], words[i]),
                      without_unit(words[i + 1], line));
        }
    });
    finish();
}

} // namespace panelctl
