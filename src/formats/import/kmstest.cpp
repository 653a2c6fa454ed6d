// kms++: the mode that kmstest takes and the one that kmsprint shows. Both have a clock and then
// active/front porch/sync/back porch/polarity for each direction.

#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

/// Old releases of kmsprint show no polarity, and newer ones "?" for none.
std::optional<SourceAxis> read_axis(std::string_view word) {
    const Words parts = split(word, '/');
    if (parts.size() != 4 && parts.size() != 5)
        return std::nullopt;
    const std::vector<double> counts = leading_numbers(parts);
    if (counts.size() != 4)
        return std::nullopt;
    SourceAxis axis = SourceAxis::from_counts(counts[0], counts[1], counts[2], counts[3]);
    if (parts.back() == "+" || parts.back() == "-")
        axis.sync_high = parts.back() == "+";
    return axis;
}

bool comma_follows(std::string_view word, std::string_view line) {
    return line.substr(word.data() + word.size() - line.data()).starts_with(',');
}

/// kmsprint has a name such as "800x480@67.20" before the clock, and the rate again after it.
void read_kmsprint(const Words& words, std::size_t clock, SourceTiming& timing) {
    if (clock > 0 && rate_in_name(words[clock - 1])) {
        timing.name = excerpt(words[clock - 1]);
        timing.claimed_hz = rate_in_name(timing.name);
        timing.progressive = !has_part(lower(timing.name), "i@");
    } else if (clock + 3 < words.size()) {
        timing.claimed_hz = to_number(words[clock + 3]);
        timing.progressive = clock == 0 || !words[clock - 1].ends_with('i');
    }
    // The mode's type comes after the rate in brackets: "P|D" is preferred and from the driver.
    timing.preferred =
        clock + 5 < words.size() && contains({"p", "p|d", "p|u"}, lower(words[clock + 5]));
}

} // namespace

void read_kmstest(const Source& source, SourceTimings& found) {
    std::optional<Link::Type> link;
    for_each_line(source, [&](const TextLine& line) {
        follow_connectors(line, link);
        if (line.text.find('/') == std::string_view::npos || line.is_comment())
            return;
        const Words words = words_of(line.text, ",:=\"'`");
        for (std::size_t i = 0; i + 2 < words.size(); ++i) {
            const auto clock = to_number(words[i]);
            const auto h = clock ? read_axis(words[i + 1]) : std::nullopt;
            const auto v = h ? read_axis(words[i + 2]) : std::nullopt;
            if (!v)
                continue;
            const bool is_kmstest = comma_follows(words[i], line.text);
            add_timing(found,
                       {.format = is_kmstest ? "kmstest" : "kmsprint",
                        .place = line.place(),
                        .h = *h,
                        .v = *v,
                        .link = link},
                       [&](SourceTiming& timing) {
                           if (is_kmstest)
                               timing.progressive =
                                   i + 3 == words.size() || lower(words[i + 3]) != "i";
                           else
                               read_kmsprint(words, i, timing);
                           timing.set_clock({.typ = clock}, is_kmstest ? "Hz" : "MHz");
                       });
        }
    });
}

} // namespace panelctl
