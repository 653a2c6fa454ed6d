#pragma once

#include "base/limits.hpp"

#include <filesystem>
#include <optional>

namespace panelctl {

using Path = std::filesystem::path;

/// What messages call the file: its path, or "standard input" for "-".
std::string display_name(const Path& path);

/// Throws if the start of a file shows that it is the wrong kind of file.
using FileCheck = void (*)(std::string_view start, const std::string& name);

/// Reads a user's file whole; "-" is standard input. One larger than `max_bytes` is bad input.
/// `check` runs first, so that it can also explain a file that is too large.
std::string read_bytes(const Path& path, std::size_t max_bytes, FileCheck check = nullptr);

// These follow symbolic links, and are false for a path that cannot be looked at.
bool is_present(const Path& path);
bool is_folder(const Path& path);
bool is_file(const Path& path);

/// Whether `path` is a regular file that is not empty, so that replacing it would lose something.
bool has_content(const Path& path);

/// Replaces `path` in one step, so that a crash leaves the old content or the new. Its owner and
/// permissions stay. A read-only file is refused, even for root.
void write_atomically(const Path& path, std::string_view content);

/// Throws bad input now if write_atomically() would be refused later.
void require_replaceable(const Path& path);

/// Call this once for each output of a command. It adds two rules to require_replaceable():
///  - An output must not be an input or another output, by any path. From now on, read_bytes()
///    refuses the file too.
///  - An output must not replace a .toml file, since users edit panel and board files by hand,
///    unless the caller has seen that both files describe the `same_panel`.
void require_writable(const Path& path, bool same_panel = false);

/// Creates `folder` and its parents. Throws a failure that ends with `advice`.
void create_folder(const Path& folder, const std::string& advice = "");

/// The value of an environment variable, unless it is unset or empty.
std::optional<std::string> environment(const char* name);

/// Where state is kept across reboots: $PANELCTL_STATE_DIR, or else /var/lib/panelctl for root on
/// real hardware, or else `fallback`.
Path state_folder(const Path& fallback, bool simulated = false);

/// A short system file, such as a sysfs attribute, without its final newline.
std::optional<std::string> read_attribute(const Path& path);

/// A folder's entries in natural order (card2 before card10). None if it cannot be read.
std::vector<Path> list_folder(const Path& folder);

/// Turns text as people save it into clean UTF-8 with the same line numbers.
///
/// Takes UTF-8, UTF-16 and Windows-1252, with or without a byte-order mark, and any line ending.
/// Undoes what word processors and PDFs do to spaces, quotes and minus signs. `name` is for
/// messages. Windows-1252 is a guess, so it is noted on standard error.
std::string decode_text(std::string_view bytes, std::string_view name);

/// Takes one character off `bytes`, if they start with well-formed UTF-8.
std::optional<char32_t> take_utf8(std::string_view& bytes);

/// Reads and decodes a user's text file; "-" is standard input.
std::string read_text(const Path& path, std::size_t max_bytes = limits::text_bytes);

} // namespace panelctl
