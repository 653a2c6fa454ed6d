#pragma once

#include "board/board.hpp"
#include "board/wiring.hpp"

#include <map>

namespace panelctl {

struct PwmChip {
    Path folder;
    std::string device; ///< "2080000.pwm": unlike the chip's number, the same on every kernel.
    int channels = 0;
    std::map<int, std::string> holders; ///< Of the channels that a driver owns.
    bool holders_known = false;         ///< Only debugfs tells.

    std::string name() const { return folder.filename(); }
};

std::vector<PwmChip> list_pwm_chips();

struct FoundPwm {
    PwmChip chip;
    int channel = 0;

    /// "2080000.pwm:0 (pwmchip0)"
    std::string describe() const;
};

/// Throws unless the channel exists, and as far as can be seen without exporting it, is ours to
/// use.
FoundPwm find_pwm(const PwmWiring& wiring);

/// Exports the channel. It stays exported and enabled for good, since the level of a disabled
/// PWM is undefined.
std::unique_ptr<Dimmer> claim_pwm(const FoundPwm& found, Duration period, bool inverted);

} // namespace panelctl
