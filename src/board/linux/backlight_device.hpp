#pragma once

#include "board/board.hpp"
#include "panel/duty.hpp"

namespace panelctl {

/// A backlight that the kernel owns, in /sys/class/backlight.
struct BacklightDevice {
    Path folder;
    int brightness = 0;
    int max_brightness = 0;
    std::string scale; ///< "linear", "non-linear" or "unknown".

    std::string name() const { return folder.filename(); }
};

std::vector<BacklightDevice> list_backlight_devices();
BacklightDevice find_backlight_device(std::string_view name);

/// With `restore_at_exit`, the device gets its old brightness back, so that the next modeset lights
/// it. Otherwise it stays at 0.
std::unique_ptr<Dimmer> claim_backlight_device(const BacklightDevice& device, const DutyRange& duty,
                                               bool restore_at_exit);

} // namespace panelctl
