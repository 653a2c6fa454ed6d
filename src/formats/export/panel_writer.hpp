#pragma once

#include "panel/mode.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// The panel's file with its typical timing and sync polarities changed so that typical_mode()
/// gives `mode`. Limits, comments and layout stay. Throws bad input if no panel file can say it.
std::string retimed_panel_file(const Panel& panel, const Mode& mode);

} // namespace panelctl
