#pragma once

#include "cli/command.hpp"
#include "cli/inspect/marks_file.hpp"

namespace panelctl {

/// Lights the panel and takes the operator through the screens, from where `list` has got to.
/// Saves each change. Returns whether they came to the end.
bool inspect_in_terminal(const Panel& panel, const Arguments& arguments, const MarksFile& file,
                         DefectList& list);

} // namespace panelctl
