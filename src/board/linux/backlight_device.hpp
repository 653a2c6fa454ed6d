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

/// Without a table in the device tree, steps are assumed even in duty, or on a
/// non-linear scale even in CIE lightness, as pwm-backlight's built-in table is.
///
/// A `borrowed` one gets its brightness back at the end, so that whoever next starts the signal has
/// a light. Any other stays at 0.
std::unique_ptr<Dimmer> claim_backlight_device(const BacklightDevice& device, const DutyRange& duty,
                                               bool borrowed);

} // namespace panelctl
