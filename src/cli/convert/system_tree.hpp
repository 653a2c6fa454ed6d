#pragma once

#include "base/file.hpp"
#include "formats/source_timing.hpp"

namespace panelctl {

/// Every panel timing in a device tree: a folder laid out as /sys/firmware/devicetree/base is, or
/// a blob such as /sys/firmware/fdt. Throws bad input if it is neither.
SourceTimings device_tree_timings(const Path& path);

} // namespace panelctl
