#pragma once

#include <string>
#include <string_view>

namespace panelctl {

/// The start of a name or a word from a source: short enough to keep and to quote, still UTF-8.
inline std::string excerpt(std::string_view text) {
    std::size_t size = 128;
    while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80)
        --size;
    return std::string(text.substr(0, size));
}

/// Bytes of unknown encoding as one line of text, with "?" for all that is not printable ASCII.
inline std::string ascii(std::string_view bytes) {
    std::string text(bytes);
    for (char& c : text)
        if (c < ' ' || c > '~')
            c = '?';
    return text;
}

} // namespace panelctl
