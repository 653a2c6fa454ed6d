#pragma once

#include "cli/command.hpp"
#include "cli/inspect/marks_file.hpp"

namespace panelctl {

/// Lights the panel and takes the operator through the screens, starting at `list.screen`.
/// Saves each change. Returns whether the inspection was finished.
bool inspect_in_terminal(const Panel& panel, const Arguments& arguments, const MarksFile& file,
                         DefectList& list);

} // namespace panelctl
