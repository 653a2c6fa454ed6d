#pragma once

#include "base/lists.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace panelctl {

using Strings = std::vector<std::string>;

std::string lower(std::string_view text); ///< ASCII letters only.
std::string upper(std::string_view text); ///< ASCII letters only.
bool equal_ignoring_case(std::string_view a, std::string_view b);
bool contains(const Strings& list, std::string_view item);

inline bool has_part(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts);

/// Whether `text` has nothing but ASCII letters, digits and any of `others`.
bool is_alphanumeric(std::string_view text, std::string_view others = "");

std::string_view trim(std::string_view text);

/// `text` with each of `these` characters replaced by `with`.
std::string replaced(std::string_view text, std::string_view these, char with);

/// The start of a name or a word from a source: short enough to keep and to quote, still UTF-8.
std::string excerpt(std::string_view text);

/// The bytes that pairs of hexadecimal digits stand for. Nothing if `digits` has anything else.
std::optional<std::string> from_hex(std::string_view digits);

/// The pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const Strings& items, std::string_view separator = ", ");

/// The first `most` items, and then the number of the rest: "and 3 more".
Strings first_few(Strings items, std::size_t most = 40);

/// "1 frame", "2 frames"
std::string counted(std::size_t count, std::string_view noun);

/// The `name` of each row of a table.
template <class Rows>
Strings names_in(const Rows& rows) {
    return mapped(rows, [](const auto& row) { return std::string(row.name); });
}

/// The row whose `name` is this one in any letter case, or null.
template <class Rows>
auto* find_named(const Rows& rows, std::string_view name) {
    return find_first(rows, [&](const auto& row) { return equal_ignoring_case(row.name, name); });
}

/// The sentence that follows "unknown X": the near choice if there is one, else all of them.
std::string suggest(std::string_view wrong, const Strings& choices);

/// `text` without the control characters that would steer a terminal. Keeps newlines and tabs.
std::string printable(std::string_view text);

/// Bytes of unknown encoding as one line of text, with "?" for all that is not printable ASCII.
std::string ascii(std::string_view bytes);

/// `rows` as lines of aligned columns, made printable().
std::string columns(const std::vector<Strings>& rows, std::string_view indent = "",
                    std::string_view gap = "  ");

/// `text` made safe as SVG or HTML content, or as an attribute's value.
std::string escape_markup(std::string_view text);

} // namespace panelctl
