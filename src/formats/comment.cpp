#include "formats/comment.hpp"

#include "base/file.hpp"
#include "base/strings.hpp"

namespace panelctl {
namespace {

/// The bytes in the first character, or 0 if they are not UTF-8 or are a control character.
std::size_t character_size(std::string_view text) {
    const std::size_t before = text.size();
    const char32_t c = take_utf8(text).value_or(0);
    return c < ' ' || (c >= 0x7f && c < 0xa0) ? 0 : before - text.size();
}

/// Breaks up the pairs that open or close a comment, or start a trigraph. A backslash could join
/// the next line to a comment, so it becomes a space.
std::string defused(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t size = character_size(text);
        const std::string_view next = size == 0         ? "?"
                                      : text[0] == '\\' ? " "
                                                        : text.substr(0, size);
        const char before = result.empty() ? ' ' : result.back();
        if ((before == '*' && next == "/") || (before == '/' && next == "*") ||
            (before == '?' && next == "?"))
            result += ' ';
        result += next;
        text.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return result;
}

} // namespace

std::string comment_lines(std::string_view prefix, std::string_view text, int hanging_indent) {
    constexpr std::size_t width = 79; // In bytes, as the Raspberry Pi's firmware counts.
    const std::string safe = defused(text);
    std::string lines;
    std::string line(prefix);
    bool empty = true;
    for (std::string_view word : split(safe, ' ')) {
        while (!word.empty()) {
            if (!empty && line.size() + 1 + word.size() > width) {
                lines += line + '\n';
                line = std::string(prefix) + std::string(hanging_indent, ' ');
            }
            std::size_t size = std::min(word.size(), width - line.size() - 1);
            while (size < word.size() && (word[size] & 0xc0) == 0x80) // Inside a character.
                --size;
            line.append(" ").append(word.substr(0, size));
            word.remove_prefix(size);
            empty = false;
        }
    }
    return lines + line + '\n';
}

} // namespace panelctl
