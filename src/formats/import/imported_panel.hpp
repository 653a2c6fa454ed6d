#pragma once

#include "formats/import/init_code.hpp"
#include "formats/import/source_timing.hpp"

namespace panelctl {

/// A commented panel file whose typical mode is `timing.mode()`. The timing must have no fault.
std::string imported_panel_file(const SourceTiming& timing);

/// The panel's file with `code` in its [sequence]. Throws bad input if it has commands already.
std::string with_init_code(const Panel& panel, const InitCode& code);

} // namespace panelctl
