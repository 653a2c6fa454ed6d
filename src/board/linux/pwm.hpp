#pragma once

#include "board/board.hpp"
#include "board/wiring.hpp"

namespace panelctl {

struct PwmChip {
    Path folder;
    std::string device; ///< "2080000.pwm": unlike the chip's number, the same on every kernel.
    int channels = 0;
    std::map<int, std::string> holders; ///< By channel, for those that a driver owns.
    bool holders_known = false;         ///< False without debugfs.

    std::string name() const { return folder.filename(); }
};

std::vector<PwmChip> list_pwm_chips();

struct FoundPwm {
    PwmChip chip;
    int channel = 0;

    std::string describe() const {
        return fmt::format("{}:{} ({})", chip.device, channel, chip.name());
    }
};

/// Throws if the channel is missing, or is seen to be in use or inaccessible. Exports nothing.
FoundPwm find_pwm(const PwmWiring& wiring);

/// Exports the channel, and leaves it enabled at exit, since a disabled PWM's level is undefined.
std::unique_ptr<Dimmer> claim_pwm(const FoundPwm& found, Duration period, bool inverted);

} // namespace panelctl
