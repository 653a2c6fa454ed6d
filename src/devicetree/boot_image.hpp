#pragma once

#include <string>
#include <string_view>

namespace panelctl {

/// Throws bad input if `start` begins a boot image or a compressed file. The error names the
/// format, and the command that extracts a device tree from it. Pass this to read_bytes().
void refuse_boot_image(std::string_view start, const std::string& file);

} // namespace panelctl
