#pragma once

#include "devicetree/tree.hpp"
#include "formats/import/values.hpp"

namespace panelctl {

/// The delays, lines and commands that Rockchip's kernels, and those after them, take from a
/// panel's node. Four plain delays go into [power], and anything more makes lists. The link must be
/// read.
void read_vendor_sequence(const TreeNode& panel, Values& values, SourceTiming& timing);

} // namespace panelctl
