#include "formats/comment.hpp"

#include "base/strings.hpp"

#include <algorithm>

namespace panelctl {
namespace {

bool continues(char c) {
    return (c & 0xc0) == 0x80;
}

/// The bytes in the first character, or 0 if they are not UTF-8 or are a control character.
std::size_t character_size(std::string_view text) {
    const auto first = static_cast<unsigned char>(text[0]);
    if (first < 0x80)
        return first >= ' ' && first != 0x7f ? 1 : 0;
    const std::size_t size = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    if (first < 0xc0 || first > 0xf4 || text.size() < size ||
        !std::all_of(text.begin() + 1, text.begin() + size, continues))
        return 0;
    char32_t code = first & (0x7f >> size);
    for (const char c : text.substr(1, size - 1))
        code = code << 6 | (c & 0x3f);
    const char32_t least = size == 2 ? 0xa0 : size == 3 ? 0x800 : 0x10000;
    return code >= least && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? size : 0;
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
            while (size < word.size() && continues(word[size]))
                --size;
            line.append(" ").append(word.substr(0, size));
            word.remove_prefix(size);
            empty = false;
        }
    }
    return lines + line + '\n';
}

} // namespace panelctl
