#pragma once

#include "board/device_wait.hpp"
#include "board/linux/backlight_device.hpp"
#include "board/linux/gpio.hpp"
#include "board/linux/kernel_panel.hpp"
#include "board/linux/pwm.hpp"

/// Finding and claiming the devices of a real board.
namespace panelctl {

/// The devices that a board file names, as far as they could be found. Nothing is claimed.
struct Survey {
    struct Problem {
        std::string part; ///< "display", or a key of the board file.
        Error error;
        bool may_appear; ///< The device is missing, and its driver may yet probe.
    };

    std::optional<Output> output;
    std::optional<KernelPanel> kernel;
    std::vector<FoundLine> lines;
    std::optional<FoundPwm> pwm;
    std::optional<BacklightDevice> backlight;
    std::optional<Path> spidev;
    std::vector<Problem> problems;
    KernelWarnings warnings;
};

/// The connector that `wiring` and `panel` point to, once it is there. A monitor's connector that
/// nobody named is taken only when the wait is over.
Output await_output(const Wiring& wiring, const Panel* panel, DeviceWait& device_wait);

/// `wiring` after add_kernel_parts(), or unchanged if the connector cannot be found.
Wiring wiring_on_this_board(const Panel& panel, Wiring wiring, DeviceWait& device_wait);

/// `wiring` comes from wiring_on_this_board().
Survey survey_board(const Panel& panel, const Wiring& wiring);

/// Surveys until the devices are there or `device_wait` runs out. Throws every problem at once.
Survey await_board(const Panel& panel, const Wiring& wiring, DeviceWait& device_wait);

/// Claims what a survey without problems found, and leaves the panel as it is. DisplayHeld is
/// thrown before anything has been claimed.
Board claim_board(const Survey& survey, const Panel& panel, const Wiring& wiring, const Mode& mode);

/// The node of a device named like "spi0.0", "spidev0.0" or "/dev/spidev0.0".
Path find_spidev(std::string_view name);

/// Throws if the controller cannot send the panel's words.
Fd open_spidev(const Path& node, const Spi& spi);

/// `dc` may be null.
std::unique_ptr<Bus> spidev_bus(Fd fd, const Path& node, const Spi& spi, Line* dc);

} // namespace panelctl
