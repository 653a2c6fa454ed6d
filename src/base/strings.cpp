#include "base/strings.hpp"

#include <fmt/core.h>

#include <charconv>
#include <numeric>
#include <utility>

namespace panelctl {
namespace {

std::string shift_letters(std::string_view text, char from, char to) {
    std::string result(text);
    for (char& c : result)
        if (c >= from && c < from + 26)
            c = static_cast<char>(c - from + to);
    return result;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
        }
    }
    return row.back();
}

/// Near in spelling is not near in meaning: avdd is not vdd, nor are frames milliseconds.
bool means_something_else(std::string_view typed, std::string_view known) {
    const auto unit_of = [](std::string_view key) {
        const std::string_view last = key.substr(key.find_last_of("_-") + 1); // npos + 1 is 0
        const bool is_unit = contains({"s", "ms", "us", "ns", "frames", "hz", "khz", "mhz", "mm",
                                       "cm", "percent", "lines", "clocks"},
                                      last);
        return is_unit ? last : "";
    };
    if (!unit_of(typed).empty() && unit_of(typed) != unit_of(known))
        return true;
    // Each word must be a slip of its twin: in a short one, two letters swapped, or one left out or
    // doubled.
    const auto words = split(typed, '_');
    const auto twins = split(known, '_');
    for (std::size_t i = 0; i < std::min(words.size(), twins.size()); ++i) {
        const bool no_new_letter = words[i].find_first_not_of(twins[i]) == std::string_view::npos;
        const bool spelled_out =
            twins[i].size() == 3 && twins[i] != "vdd" && words[i].starts_with(twins[i]);
        if (words.size() == twins.size() && twins[i].size() <= 3 && !no_new_letter && !spelled_out)
            return true;
    }
    return false;
}

} // namespace

std::string lower(std::string_view text) {
    return shift_letters(text, 'A', 'a');
}

std::string upper(std::string_view text) {
    return shift_letters(text, 'a', 'A');
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
    return a.size() == b.size() && lower(a) == lower(b);
}

bool contains(const Strings& list, std::string_view item) {
    return std::find(list.begin(), list.end(), item) != list.end();
}

bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(parts, [&](std::string_view part) { return has_part(text, part); });
}

bool is_alphanumeric(std::string_view text, std::string_view others) {
    return std::ranges::all_of(text, [&](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) || has_part(others, {&c, 1});
    });
}

std::string_view trim(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos)
        return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string replaced(std::string_view text, std::string_view these, char with) {
    std::string result(text);
    for (const char one : these)
        std::ranges::replace(result, one, with);
    return result;
}

std::string excerpt(std::string_view text) {
    std::size_t size = 128;
    while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80)
        --size;
    return std::string(text.substr(0, size));
}

std::optional<std::string> from_hex(std::string_view digits) {
    std::string bytes;
    for (unsigned char byte = 0; !digits.empty(); digits.remove_prefix(2)) {
        const char* pair = digits.data();
        if (digits.size() < 2 || std::from_chars(pair, pair + 2, byte, 16).ptr != pair + 2)
            return std::nullopt;
        bytes += static_cast<char>(byte);
    }
    return bytes;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> pieces;
    for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
        pieces.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    pieces.push_back(text);
    return pieces;
}

std::string join(const Strings& items, std::string_view separator) {
    std::string result;
    for (const std::string& item : items)
        result.append(&item == items.data() ? "" : separator).append(item);
    return result;
}

Strings first_few(Strings items, std::size_t most) {
    if (items.size() > most + 1) {
        items[most] = fmt::format("and {} more", items.size() - most);
        items.resize(most + 1);
    }
    return items;
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string suggest(std::string_view wrong, const Strings& choices) {
    const std::string typed =
        equal_ignoring_case(wrong, "vcc") ? "vdd" : lower(wrong.substr(0, 64));
    const std::string* best = nullptr;
    std::size_t best_distance = std::max<std::size_t>(2, typed.size() / 3) + 1;
    for (const std::string& choice : choices) {
        const std::string known = lower(choice);
        // A key without its unit is as near as a slip of two letters.
        const std::size_t distance =
            known.starts_with(typed + '_') ? 2 : edit_distance(typed, known);
        if (distance < best_distance && !means_something_else(typed, known)) {
            best = &choice;
            best_distance = distance;
        }
    }
    if (best)
        return fmt::format("Did you mean \"{}\"?", *best);
    return choices.empty() ? "There are none." : fmt::format("Choose from: {}.", join(choices));
}

std::string printable(std::string_view text) {
    std::string result(text);
    for (char& c : result)
        if ((static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t') || c == '\x7f')
            c = '?';
    return result;
}

std::string ascii(std::string_view bytes) {
    std::string text(bytes);
    std::ranges::replace_if(
        text, [](char c) { return c < ' ' || c > '~'; }, '?');
    return text;
}

std::string escape_markup(std::string_view text) {
    std::string result;
    for (const char c : printable(text))
        result += has_part("<>&\"'", {&c, 1}) ? fmt::format("&#{};", int{c}) : std::string(1, c);
    return result;
}

std::string columns(const std::vector<Strings>& rows, std::string_view indent,
                    std::string_view gap) {
    std::vector<std::size_t> widths;
    for (const Strings& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i + 1 < row.size(); ++i)
            widths[i] = std::max(widths[i], row[i].size());
    }
    std::string text;
    for (const Strings& row : rows) {
        std::string line(indent);
        for (std::size_t i = 0; i < row.size(); ++i)
            line += fmt::format("{:<{}}{}", printable(row[i]), widths[i], gap);
        line.erase(line.find_last_not_of(' ') + 1);
        text += line + '\n';
    }
    return text;
}

} // namespace panelctl
