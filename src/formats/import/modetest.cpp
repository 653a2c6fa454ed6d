// libdrm's modetest: its list of modes, and the custom mode that its -s option takes.

#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

void read_values(std::span<const double> numbers, double refresh_hz, std::optional<double> khz,
                 SourceTiming& timing) {
    timing.set_positions(numbers);
    timing.claimed_hz = refresh_hz;
    timing.set_clock({.typ = khz.value_or(refresh_hz * numbers[3] * numbers[7] / 1e3)}, "kHz");
    if (!khz)
        timing.warnings.emplace_back("the source has no clock; it follows from the refresh rate");
}

/// `#0 name rate` and 8 positions, then the clock in kHz, `flags:` and `type:`. Old releases have
/// no index, and the oldest no clock.
void read_list_entry(const TextLine& line, const Words& words, std::optional<Link::Type> link,
                     SourceTimings& found) {
    const auto has = [&](std::string_view word) { return contains(words, word); };
    const bool indexed = words[0].starts_with('#') && to_integer(words[0].substr(1));
    const std::size_t name = indexed ? 1 : 0;
    if (words.size() < name + 10 || !(indexed || has("flags:")))
        return;
    const std::vector<double> numbers = leading_numbers(std::span(words).subspan(name + 1));
    if (numbers.size() != 9 && numbers.size() != 10)
        return;
    add_timing(found,
               {.format = "modetest",
                .place = line.place(),
                .name = excerpt(words[name]),
                .preferred = has("preferred"),
                .link = link},
               [&](SourceTiming& timing) {
                   read_values(std::span(numbers).subspan(1), numbers[0],
                               numbers.size() == 10 ? std::optional(numbers[9]) : std::nullopt,
                               timing);
                   if (has("phsync") || has("nhsync"))
                       timing.h.sync_high = has("phsync");
                   if (has("pvsync") || has("nvsync"))
                       timing.v.sync_high = has("pvsync");
                   timing.progressive = !has("interlace") && !has("dblscan");
               });
}

/// `-s CONNECTOR:`, 8 positions between commas, and `-RATE`.
void read_option(const TextLine& line, SourceTimings& found) {
    for (const std::string_view word : words_of(line.text, ":@\"'")) {
        const std::vector<double> numbers = leading_numbers(words_of(word, ",-"));
        if (numbers.size() == 9 && std::ranges::count(word, ',') == 7)
            add_timing(found, {.format = "modetest", .place = line.place()},
                       [&](SourceTiming& timing) {
                           read_values(numbers, numbers[8], std::nullopt, timing);
                       });
    }
}

} // namespace

void read_modetest(const Source& source, SourceTimings& found) {
    std::optional<Link::Type> link;
    for_each_line(source, [&](const TextLine& line) {
        follow_connectors(line, link);
        const std::string lowered = lower(line.text);
        if (has_part(lowered, "modetest") && !line.is_comment())
            read_option(line, found);
        else if (const Words words = words_of(lowered, ",;"); !words.empty())
            read_list_entry(line, words, link, found);
    });
}

} // namespace panelctl
