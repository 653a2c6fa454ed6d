#pragma once

#include "board/device_wait.hpp"
#include "board/wiring.hpp"

namespace panelctl {

/// The panel that the kernel describes on the connector that `wiring` means, in the mode that it
/// prefers. It has no limits, and its delays are assumed.
Panel panel_from_kernel(const Wiring& wiring, DeviceWait& device_wait);

} // namespace panelctl
