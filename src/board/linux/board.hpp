#pragma once

#include "board/linux/backlight_device.hpp"
#include "board/linux/cards.hpp"
#include "board/linux/gpio.hpp"
#include "board/linux/pwm.hpp"

namespace panelctl {

/// The devices that a board file names, as far as they could be found. Nothing is claimed.
struct Survey {
    struct Problem {
        std::string part; ///< "display", or a key of the board file.
        Error error;
        bool may_pass; ///< The device is missing, and its driver may yet probe.
    };

    std::optional<Output> output;
    std::vector<FoundLine> lines;
    std::optional<FoundPwm> pwm;
    std::optional<BacklightDevice> backlight;
    std::vector<Problem> problems;
    std::vector<Problem> warnings; ///< `up` says these, and goes on.
};

Survey survey_board(const Panel& panel, const Wiring& wiring);

/// Surveys until the devices are there or `patience` runs out. Throws every problem at once.
Survey await_board(const Panel& panel, const Wiring& wiring, Duration patience);

/// Claims what a survey without problems found, and leaves the panel as it is.
Board claim_board(const Survey& survey, const Wiring& wiring, const Mode& mode,
                  const DutyRange& duty);

} // namespace panelctl
