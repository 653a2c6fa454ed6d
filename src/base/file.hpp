#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelctl {

using Path = std::filesystem::path;

/// What messages call the file: its path, or "standard input" for "-".
std::string display_name(const Path& path);

/// Reads a user's file whole; "-" is standard input. One larger than `max_bytes` is bad input.
std::string read_bytes(const Path& path, std::size_t max_bytes);

/// Replaces `path` in one step, so that a crash leaves the old content or the new. Its owner and
/// permissions stay.
void write_atomically(const Path& path, std::string_view content);

/// Throws bad input now if write_atomically() would be refused later.
void require_replaceable(const Path& path);

/// The same for one of a command's outputs, once for each. No output may be an input or another
/// output, by any path: this refuses such a file, and so does read_bytes() from then on.
void require_writable(const Path& path);

/// Where state is kept across reboots: $PANELCTL_STATE_DIR, or else for root /var/lib/panelctl.
/// Otherwise it is `fallback`.
Path state_folder(const Path& fallback, bool even_for_root = false);

/// A short system file, such as a sysfs attribute, without its final newline.
std::optional<std::string> read_attribute(const Path& path);

/// A folder's entries in natural order (card2 before card10). None if it cannot be read.
std::vector<Path> list_folder(const Path& folder);

} // namespace panelctl
