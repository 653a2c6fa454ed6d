#pragma once

#include "formats/import/readers.hpp"

namespace panelctl {

/// The driver's timings for one compatible string. `amend` adds to each what a tree's node says.
void read_driver_for(const Source& driver, const std::string& compatible,
                     const std::function<void(SourceTiming&)>& amend, SourceTimings& found);

} // namespace panelctl
