#pragma once

#include "base/source_file.hpp"
#include "panel/panel.hpp"

/// Cutting a pasted text into pieces, lines and words.
namespace panelctl {

using Words = std::vector<std::string_view>;

struct TextLine {
    const SourceFile& file;
    int number;
    std::string_view text; ///< Without the blanks around it.

    std::string place() const { return fmt::format("{}:{}", file.name, number); }

    /// A command after a root prompt, such as "# fbset -g", is not a comment.
    bool is_comment() const;
};

/// `text` without the escape sequences that colour it in a terminal.
std::string without_colours(std::string_view text);

/// Removes the first line from `text`.
std::string_view take_line(std::string_view& text);

/// Joins lines that end in a backslash, and skips lines that are too long to be a timing.
void for_each_line(const SourceFile& source, const std::function<void(const TextLine&)>& visit);

/// In a tool's list of connectors, each is followed by its modes. Call this for every line, and
/// `link` is that of the connector which the line is under.
void follow_connectors(const TextLine& line, std::optional<Link::Type>& link);

/// The pieces of `text` between blanks and any of `separators`.
Words words_of(std::string_view text, std::string_view separators = "");

/// The numbers that `words` start with. A decimal comma counts as a point.
std::vector<double> leading_numbers(std::span<const std::string_view> words);

/// The refresh rate at the end of a mode's name: "800x600_60.00", "800x600@60", "800x600-60".
std::optional<double> rate_in_name(std::string_view name);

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
