#pragma once

#include "base/strings.hpp"

namespace panelctl {

/// A text to import, from decode_text().
struct SourceFile {
    std::string name; ///< For messages, and for finding the files that it includes.
    std::string text;
    int first_line = 1; ///< A part of a file starts further down.

    /// Whether the text has any of `signs`, which are in lower case, in any letter case.
    bool mentions(std::initializer_list<std::string_view> signs) const {
        return contains_any(lower(text), signs);
    }
};

struct Include {
    std::string name;
    std::string from; ///< The name of the file that asks for it.
};

/// Gives nothing if there is no such file.
using IncludeReader = std::function<std::optional<SourceFile>(const Include&)>;

} // namespace panelctl
