// X modelines, as xorg.conf, Xorg's log, cvt and xrandr have them, and the kernel's own variant.

#include "formats/import/readers.hpp"

#include <cstdlib>

namespace panelctl {
namespace {

void read_flags(std::span<const std::string_view> words, SourceTiming& timing) {
    for (const std::string_view word : words) {
        const std::string flag = lower(word);
        if (flag == "+hsync" || flag == "-hsync")
            timing.h.sync_high = flag[0] == '+';
        else if (flag == "+vsync" || flag == "-vsync")
            timing.v.sync_high = flag[0] == '+';
        else if (flag == "interlace" || flag == "doublescan")
            timing.progressive = false;
        else if (flag.ends_with("sync") || contains({"composite", "hskew", "vscan"}, flag))
            timing.unread.insert("the flag " + excerpt(word));
    }
}

/// Takes the name off the front of `rest`. It may be in quotes, and need not be there at all.
std::string_view take_name(std::string_view& rest) {
    rest = trim(rest);
    const std::size_t open = rest.find_first_of("\"'");
    const std::size_t blank = rest.find_first_of(" \t");
    std::string_view name = rest.substr(0, blank);
    if (open < blank) { // The kernel once put the mode's number before it.
        rest.remove_prefix(open + 1);
        name = rest.substr(0, rest.find_first_of("\"'"));
    } else if (!leading_numbers({&name, 1}).empty()) {
        return {};
    }
    rest.remove_prefix(std::min(name.size() + 1, rest.size()));
    return name;
}

/// Xorg's log has the rate after the name: "800x600"x60.3
std::optional<double> logged_rate(std::span<const std::string_view> words) {
    return !words.empty() && lower(words[0]).starts_with('x') ? to_number(words[0].substr(1))
                                                              : std::nullopt;
}

/// `words` follow the name.
void read_modeline(std::span<const std::string_view> words, SourceTiming& timing) {
    timing.claimed_hz = rate_in_name(timing.name);
    if (const auto rate = logged_rate(words)) {
        timing.claimed_hz = rate;
        words = words.subspan(1);
    }
    const std::vector<double> numbers = leading_numbers(words);
    if (numbers.size() == 10 && words.size() >= 12 && lower(words[11]).starts_with("0x")) {
        // The kernel's log and debugfs: rate, kHz, the positions, type and flags.
        timing.claimed_hz = numbers[0];
        timing.set_clock({.typ = numbers[1]}, "kHz");
        timing.set_positions(std::span(numbers).subspan(2));
        timing.set_drm_flags(
            static_cast<double>(std::strtoull(std::string(words[11]).c_str(), nullptr, 16)));
        return;
    }
    if (numbers.size() != 9)
        throw bad_input(
            "a modeline has a clock and 8 positions on one line, and this has {} numbers",
            numbers.size());
    timing.set_clock({.typ = numbers[0]}, "MHz");
    timing.set_positions(std::span(numbers).subspan(1));
    read_flags(words.subspan(9), timing);
}

/// Where the modeline starts if a keyword announces it.
std::optional<std::size_t> after_keyword(std::string_view text) {
    const std::string lowered = lower(text);
    for (const std::string_view keyword :
         {"modeline ", "modeline\t", "modeline\"", "--newmode", "mode: \""})
        if (const std::size_t at = lowered.find(keyword); at != std::string::npos)
            return at + keyword.size() - (keyword.ends_with('"') ? 1 : 0);
    return std::nullopt;
}

/// Prose has the keyword too, and debugfs shows a CRTC that is off as a mode of zeros.
bool has_values(const Words& words) {
    const std::vector<double> numbers = leading_numbers(words);
    return logged_rate(words) ||
           std::ranges::any_of(numbers, [](double number) { return number != 0; });
}

/// Without a keyword, only a whole modeline with its name or its flags counts as one.
bool is_bare_modeline(const TextLine& line, const Words& words) {
    return leading_numbers(words).size() == 9 &&
           (line.text.starts_with('"') || lower(words.back()).ends_with("sync"));
}

} // namespace

void read_modelines(const Source& source, SourceTimings& found) {
    std::optional<Link::Type> link;
    for_each_line(source, [&](const TextLine& line) {
        if (line.is_comment())
            return;
        const auto start = after_keyword(line.text);
        std::string_view rest = line.text.substr(start.value_or(0));
        const std::string_view name = take_name(rest);
        const Words words = words_of(rest.substr(0, rest.find('#')), ":;\"");
        if (start ? has_values(words) : is_bare_modeline(line, words)) {
            add_timing(
                found,
                {.format = "modeline", .place = line.place(), .name = excerpt(name), .link = link},
                [&](SourceTiming& timing) { read_modeline(words, timing); });
        } else {
            // A log has modes under other headings too, so only the line just above tells.
            link.reset();
            follow_connectors(line, link);
        }
    });
}

} // namespace panelctl
