#include "formats/comment.hpp"

#include "base/excerpt.hpp"
#include "formats/import/text_lines.hpp"

namespace panelctl {
namespace {

/// Breaks up the pairs that open or close a comment, or start a trigraph.
std::string defused(std::string_view text) {
    std::string result;
    for (const char c : ascii(text)) {
        const char before = result.empty() ? ' ' : result.back();
        if ((before == '*' && c == '/') || (before == '/' && c == '*') ||
            (before == '?' && c == '?'))
            result += ' ';
        result += c;
    }
    return result;
}

} // namespace

std::string comment_lines(std::string_view prefix, std::string_view text, int hanging_indent) {
    constexpr std::size_t width = 79;
    const std::string safe = defused(text);
    std::string lines;
    std::string line(prefix);
    bool empty = true;
    for (std::string_view word : words_of(safe)) { // Which drops backslashes too.
        while (!word.empty()) {
            if (!empty && line.size() + 1 + word.size() > width) {
                lines += line + '\n';
                line = std::string(prefix) + std::string(hanging_indent, ' ');
            }
            const std::string_view part = word.substr(0, width - line.size() - 1);
            line.append(" ").append(part);
            word.remove_prefix(part.size());
            empty = false;
        }
    }
    return lines + line + '\n';
}

} // namespace panelctl
