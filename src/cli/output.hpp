#pragma once

#include "base/error.hpp"
#include "base/json.hpp"
#include "base/strings.hpp"
#include "cli/command.hpp"

namespace panelctl {

void print_json(const Json& value);

/// Prints `rows` in aligned columns.
void print_table(const std::vector<Strings>& rows, std::string_view indent = "");

/// Prints a blank line, `heading`, and `rows` indented. Prints nothing if there are no rows.
void print_section(std::string_view heading, const std::vector<Strings>& rows);

/// Prints `json` if --json was given, and otherwise `rows`.
void print_either(const Arguments& arguments, const Json& json, const std::vector<Strings>& rows);

struct Check;

/// A value beside its range, as a row for print_table(). The last cell is `remark`, or
/// "OUTSIDE" if the value is outside the range.
Strings check_row(const Check& check, const std::string& remark = "");

/// Prints the `unchecked` list of a status: each datasheet rule with the reason.
void print_unchecked(const Json& rules);

inline constexpr Option output_option{"-o,--output", "FILE",
                                      "Write to FILE instead of standard output"};

/// Writes `content` to the --output file, or else to standard output unless --json is given.
void deliver(const Arguments& arguments, std::string_view content);

/// Throws if anything printed so far could not be written.
void flush_output();

/// Tells the user of `error`, as JSON too if they asked for it, and returns its exit status.
Exit report(const Error& error, bool json);

} // namespace panelctl
