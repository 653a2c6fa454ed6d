#pragma once

#include <functional>
#include <optional>
#include <string>

namespace panelctl {

/// A text to import, from decode_text().
struct SourceFile {
    std::string name; ///< For messages, and for finding the files that it includes.
    std::string text;
};

struct Include {
    std::string name;
    std::string from; ///< The name of the file that asks for it.
};

/// Gives nothing if there is no such file.
using IncludeReader = std::function<std::optional<SourceFile>(const Include&)>;

} // namespace panelctl
