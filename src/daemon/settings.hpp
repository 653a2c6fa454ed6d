#pragma once

#include "board/device_wait.hpp"
#include "board/wiring.hpp"
#include "render/pattern.hpp"

namespace panelctl {

/// All that a run of the daemon needs, read and checked before any hardware is touched.
struct Settings {
    Panel panel;
    Mode mode;
    Wiring wiring;
    Pattern pattern;

    std::string name = "default"; ///< Names the daemon's socket, log and saved level.
    bool simulate = false;
    bool handover = false; ///< Release the display whenever the panel is lit.
    bool force = false;    ///< Continue even if the measured clock is outside the datasheet.
    std::optional<double> brightness; ///< Unset: the saved level, or else the board file's.
    DeviceWait device_wait;           ///< How long to wait for late devices.
    std::optional<Duration> duration; ///< Power down after the panel has been lit this long.
    std::optional<Duration> saver;    ///< Switch to the next still pattern after this long.
    std::optional<Path> snapshot;     ///< Where to save the picture that was scanned out.
    std::optional<Path> trace;        ///< Where to save the power sequence.
};

} // namespace panelctl
