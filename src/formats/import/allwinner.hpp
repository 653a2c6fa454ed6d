#pragma once

#include "formats/import/values.hpp"

namespace panelctl {

/// Allwinner's lcd_* keys, of a FEX file's section or a device tree's node. Gives them back with
/// those that it knows used up.
Values read_allwinner(Statements stated, SourceTiming& timing);

} // namespace panelctl
