#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace panelctl {

/// A part of a pasted text that is read separately.
struct Piece {
    std::string text;
    int first_line = 1;
    std::string path;     ///< Of the file that a patch changes.
    bool is_hunk = false; ///< It is not all of that file.
};

/// `text` without what came along when it was copied: a terminal's colours, a mail's quoting, and
/// all of a patch but its new side. Each depth of quoting and each file of a patch stays apart,
/// since values would leak between them. Line numbers stay. Throws bad input past the limit.
std::vector<Piece> unwrap_pasted(std::string_view text, const std::string& file);

} // namespace panelctl
