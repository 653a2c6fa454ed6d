#pragma once

#include "base/error.hpp"
#include "base/json.hpp"
#include "base/strings.hpp"
#include "cli/command.hpp"

namespace panelctl {

void print_json(const Json& value);

/// Prints `rows` in aligned columns.
void print_table(const std::vector<Strings>& rows, std::string_view indent = "");

struct Check;

/// A value beside its range, as a row for print_table(). "OUTSIDE" replaces `remark` if it is.
Strings check_row(const Check& check, const std::string& remark = "");

/// The rules of a status that were not checked, each with its reason, under a heading.
void print_unchecked(const Json& rules);

inline constexpr Option output_option{"-o,--output", "FILE",
                                      "Write to FILE instead of standard output"};

/// Writes `content` where --output says. Without it, to standard output, unless JSON goes there.
void deliver(const Arguments& arguments, std::string_view content);

/// Throws if anything printed so far could not be written.
void flush_output();

/// Tells the user of `error`, as JSON too if they asked for it, and returns its exit status.
Exit report(const Error& error, bool json);

} // namespace panelctl
