#pragma once

#include "board/patience.hpp"
#include "board/wiring.hpp"

namespace panelctl {

/// The panel that the kernel describes on the connector that `wiring` means, in the mode that it
/// prefers. It has no limits, and its delays are assumed.
Panel kernels_panel(const Wiring& wiring, Patience& patience);

} // namespace panelctl
