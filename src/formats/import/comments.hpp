#pragma once

#include "base/source_file.hpp"
#include "formats/import/source_timing.hpp"

namespace panelctl {

/// Tells each timing of source code about the comments that hide values from it.
void explain_comments(const SourceFile& source, SourceTimings& found);

} // namespace panelctl
