#include "formats/import/pasted.hpp"

#include "base/strings.hpp"

#include <algorithm>

namespace panelctl {
namespace {

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

template <class Predicate>
bool any_line(std::string_view text, Predicate holds) {
    while (!text.empty())
        if (holds(take_line(text)))
            return true;
    return false;
}

template <class Change>
std::string with_each_line(std::string_view text, Change change) {
    std::string result;
    while (!text.empty())
        result.append(change(take_line(text))) += '\n';
    return result;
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

bool is_quoted(std::string_view text) {
    return !any_line(text,
                     [](std::string_view line) { return !trim(line).empty() && line[0] != '>'; });
}

std::string_view unquoted(std::string_view line) {
    while (line.starts_with('>'))
        line.remove_prefix(line.starts_with("> ") ? 2 : 1);
    return line;
}

/// With a hunk's heading, or with nothing but a hunk's lines.
bool is_patch(std::string_view text) {
    return any_line(text, [](std::string_view line) { return line.starts_with("@@ -"); }) ||
           (any_line(text, [](std::string_view line) { return line.starts_with('+'); }) &&
            !any_line(text, [](std::string_view line) {
                return !line.empty() && line.find_first_of("+- \t") != 0;
            }));
}

std::string_view new_side(std::string_view line) {
    if (line.starts_with('-') || line.starts_with("+++") || line.starts_with("@@ -"))
        return {};
    return line.substr(line.starts_with('+') ? 1 : 0);
}

} // namespace

std::string unwrap_pasted(std::string_view text) {
    std::string result = without_colours(text);
    if (is_quoted(result))
        result = with_each_line(result, unquoted);
    if (is_patch(result))
        result = with_each_line(result, new_side);
    return result;
}

} // namespace panelctl
