#include "formats/import/text_lines.hpp"

namespace panelctl {

bool TextLine::is_comment() const {
    const std::string start = lower(text.substr(0, 16));
    for (const char* command : {"# fbset -", "# kmstest -", "# modetest -", "# xrandr -"})
        if (start.starts_with(command))
            return false;
    return text.starts_with('#');
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

std::string without_colours(std::string_view text) {
    std::string result;
    for (std::size_t at = 0; (at = text.find("\033[")) != std::string_view::npos;) {
        result += text.substr(0, at);
        const std::size_t letter = text.find_first_not_of("0123456789;", at + 2);
        text.remove_prefix(std::min(letter, text.size() - 1) + 1);
    }
    return result.append(text);
}

void for_each_line(const SourceFile& source, const std::function<void(const TextLine&)>& visit) {
    constexpr std::size_t longest = 1 << 17; // Room for the largest EDID in one line of hex.
    std::string_view rest = source.text;
    for (int number = source.first_line; !rest.empty(); ++number) {
        const int first = number;
        std::size_t end = rest.find('\n');
        for (; end != std::string_view::npos && end > 0 && rest[end - 1] == '\\'; ++number)
            end = rest.find('\n', end + 1);
        const std::string_view text = trim(rest.substr(0, end));
        if (!text.empty() && text.size() <= longest)
            visit({source, first, text});
        rest.remove_prefix(std::min(end, rest.size() - 1) + 1);
    }
}

void follow_connectors(const TextLine& line, std::optional<Link::Type>& link) {
    const std::string text = lower(line.text);
    // modetest goes on to the CRTCs' modes. xrandr puts modes of no output under the last one.
    if (text == "crtcs:" || has_part(text, "disconnected")) {
        link.reset();
    } else if (text.starts_with("connector") ||
               contains_any(text, {"connected", "unknown connection", "\tunknown\t",
                                   "modes for output", "kmstest "})) {
        link.reset();
        for (const std::string_view word : words_of(text, ":()"))
            link = link ? link : link_of_connector(word);
    }
}

Words words_of(std::string_view text, std::string_view separators) {
    const std::string gaps = fmt::format(" \t\n\\{}", separators);
    Words words;
    for (std::size_t start = 0; (start = text.find_first_not_of(gaps, start)) < text.size();) {
        words.push_back(text.substr(start, text.find_first_of(gaps, start) - start));
        start += words.back().size();
    }
    return words;
}

std::vector<double> leading_numbers(std::span<const std::string_view> words) {
    constexpr std::size_t most = 32; // More than any format has.
    std::vector<double> numbers;
    for (const std::string_view word : words.first(std::min(words.size(), most))) {
        const auto number = to_number(replaced(word.substr(0, 64), ",", '.'));
        if (!number)
            break;
        numbers.push_back(*number);
    }
    return numbers;
}

std::optional<double> rate_in_name(std::string_view name) {
    const std::size_t mark = name.find_last_of("_@-");
    if (mark == std::string_view::npos || !to_integer(name.substr(0, name.find_first_of("xX"))))
        return std::nullopt;
    return to_number(name.substr(mark + 1));
}

} // namespace panelctl
