// /sys/kernel/debug/dri/0/summary, in Rockchip's kernels.
//
//   Connector: DSI-1
//       bus_format[100a]: RGB888_1X24
//   Display mode: 800x600p60
//       dclk[40000 kHz] real_dclk[39600 kHz] type[48] flag[5]
//       H: 800 840 968 1056
//       V: 600 601 605 628

#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

void read_vop_mode(Values values, SourceTiming& timing) {
    std::vector<double> positions;
    for (const std::string line : {"h:", "v:"}) {
        const Stated* stated = values.take(line);
        if (!stated || stated->numbers.size() != 4)
            throw bad_input("a line \"{}\" with 4 positions is missing", upper(line));
        positions.insert(positions.end(), stated->numbers.begin(), stated->numbers.end());
    }
    timing.set_positions(positions);
    timing.set_clock({.typ = values.number("dclk")}, "kHz");
    timing.set_drm_flags(values.extra("flag"));
    read_bus_format(values, "bus_format", timing);
    if (const double real = values.extra("real_dclk"); real > 0 && real != values.number("dclk"))
        timing.notes.push_back(
            fmt::format("the mode asks for {} MHz, and the real clock was {} MHz",
                        format_number(values.number("dclk") / 1e3), format_number(real / 1e3)));
}

/// Each name[value] that is about the mode. Older kernels say clk for dclk.
void read_brackets(const Words& words, const TextLine& line, Statements& stated) {
    for (std::size_t i = 0; i + 1 < words.size(); ++i)
        if (words[i] == "bus_format" || words[i] == "flag")
            stated[std::string(words[i])] =
                Stated::from_text(fmt::format("0x{}", words[i + 1]), line.place());
        else if (contains({"clk", "dclk", "real_clk", "real_dclk"}, words[i]))
            stated.try_emplace(words[i].starts_with("real") ? "real_dclk" : "dclk",
                               Stated::from_text(words[i + 1], line.place()));
}

} // namespace

void read_rockchip_summary(const Source& source, SourceTimings& found) {
    if (!source.mentions({"real_clk[", "real_dclk["}))
        return;
    std::optional<Link::Type> link;
    SourceTiming start;
    Statements stated;
    const auto finish = [&] {
        if (stated.contains("dclk"))
            add_timing(found, start, [&](SourceTiming& timing) {
                read_vop_mode({stated, timing}, timing);
            });
        stated.clear();
        start = {};
    };
    for_each_line(source, [&](const TextLine& line) {
        const std::string text = lower(line.text);
        const Words words = words_of(text, "[]");
        if (words.empty())
            return;
        const bool names_mode = text.starts_with("display mode:");
        if (stated.contains("dclk") && (names_mode || text.starts_with("connector")))
            finish();
        follow_connectors(line, link);
        if (names_mode && words.size() > 2) {
            start.name = excerpt(words[2]);
            start.claimed_hz = to_number(words[2].substr(words[2].find_last_of("pi") + 1));
        }
        if ((words[0] == "h:" || words[0] == "v:") && stated.contains("dclk"))
            stated[std::string(words[0])] = {line.place(),
                                             leading_numbers(std::span(words).subspan(1))};
        if (has_part(text, "clk[") && !stated.contains("dclk")) {
            start.format = "Rockchip summary";
            start.place = line.place();
            start.link = link;
        }
        if (has_part(text, "clk[") || words[0] == "bus_format")
            read_brackets(words, line, stated);
        if (stated.contains("v:"))
            finish();
    });
    finish();
}

} // namespace panelctl
