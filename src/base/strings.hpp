#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace panelctl {

using Strings = std::vector<std::string>;

std::string lower(std::string_view text); ///< ASCII letters only.
std::string upper(std::string_view text); ///< ASCII letters only.
bool equal_ignoring_case(std::string_view a, std::string_view b);
bool contains(const Strings& list, std::string_view item);
bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts);
std::string_view trim(std::string_view text);

/// The pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const Strings& items, std::string_view separator = ", ");

/// The `name` of each row of a table.
template <class Rows>
Strings names_in(const Rows& rows) {
    Strings names;
    for (const auto& row : rows)
        names.emplace_back(row.name);
    return names;
}

/// The sentence that follows "unknown X": the near choice if there is one, else all of them.
std::string suggest(std::string_view wrong, const Strings& choices);

/// `text` without the control characters that would steer a terminal. Keeps newlines and tabs.
std::string printable(std::string_view text);

/// `rows` as lines of aligned columns, made printable().
std::string columns(const std::vector<Strings>& rows, std::string_view indent = "");

/// `text` made safe as SVG or HTML content, or as an attribute's value.
std::string escape_markup(std::string_view text);

} // namespace panelctl
