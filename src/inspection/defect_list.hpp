#pragma once

#include "inspection/defect.hpp"

namespace panelctl {

/// All that was found on one panel.
struct DefectList {
    std::vector<Defect> defects;
    std::string lot;
    std::optional<Readings> luminance;
    std::string screen; ///< How far an interactive inspection has got.

    bool operator==(const DefectList&) const = default;
};

/// Reads a list as a person or a spreadsheet saves it, or as format_marks() writes it.
/// `text` comes from decode_text(); `file` is for messages. Throws bad input.
DefectList parse_defect_list(std::string_view text, std::string_view file, const Panel& panel);

/// A defect list with a format version and the rest of `list` above its header.
std::string format_marks(const DefectList& list, const Panel& panel);

/// Reads only what format_marks() wrote, and only if none of it is missing.
DefectList parse_marks(std::string_view text, std::string_view file, const Panel& panel);

/// A lot number that fits one line of a file and of a report. Throws bad input.
std::string parse_lot(std::string_view text);

} // namespace panelctl
