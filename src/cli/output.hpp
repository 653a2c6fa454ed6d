#pragma once

#include "base/file.hpp"
#include "cli/command.hpp"
#include "panel/json.hpp"

/// What commands print, and the files that they write.
namespace panelctl {

void print_json(const Json& value);

/// A blank line, `heading`, and `rows` as indented columns. Empty if there are no rows.
std::string section(std::string_view heading, const std::vector<Strings>& rows);

/// Prints `json` if --json was given, and otherwise `text`.
void print_either(const Arguments& arguments, const Json& json, std::string_view text);

/// A value beside its range, as a row for print_table(). The last cell is `remark`, or
/// "OUTSIDE" if the value is outside the range.
Strings check_row(const Check& check, const std::string& remark = "");

/// The `unchecked` list of a status, as a section(): each datasheet rule with the reason.
std::string describe_unchecked(const Json& rules);

inline constexpr Option output_option{"-o,--output", "FILE",
                                      "Write to FILE instead of standard output"};

/// Writes `content` to the --output file, or else to standard output unless --json is given.
void deliver(const Arguments& arguments, std::string_view content);

/// Throws if anything printed so far could not be written.
void flush_output();

/// Tells the user of `error`, as JSON too if they asked for it, and returns its exit status.
Exit report(const Error& error, bool json);

/// The text that `--take-lines` should write to `path`. `fitted` is a whole board file for the fit,
/// and is the result if `path` is new. In an existing board file, the keys that a fit owns are set
/// or removed to match `fitted`, and everything else stays, comments too.
///
/// Writes nothing. Throws bad input if `path` cannot be written, or holds another kind of file.
/// Call it before any other output is written, in place of require_writable().
std::string updated_board_file(const Path& path, const std::string& fitted);

} // namespace panelctl
