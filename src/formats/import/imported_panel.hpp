#pragma once

#include "formats/import/source_timing.hpp"

namespace panelctl {

/// A commented panel file whose typical mode is `timing.mode()`. The timing must have no fault.
std::string imported_panel_file(const SourceTiming& timing);

} // namespace panelctl
