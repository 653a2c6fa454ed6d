#pragma once

#include <string>
#include <string_view>

namespace panelctl {

/// `text` as lines of under 80 characters that each start with `prefix`. Whatever it holds, it
/// stays within a comment of C, a device tree, TOML or a shell.
std::string comment_lines(std::string_view prefix, std::string_view text, int hanging_indent = 0);

} // namespace panelctl
