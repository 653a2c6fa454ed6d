#pragma once

#include "board/wiring.hpp"
#include "render/pattern.hpp"

namespace panelctl {

/// All that a run of the daemon needs, read and checked before any hardware is touched.
struct Settings {
    Panel panel;
    Mode mode;
    Wiring wiring;
    Pattern pattern;

    std::string name = "default"; ///< Tells two panels' daemons apart.
    bool simulate = false;
    bool handover = false;
    std::optional<double> brightness; ///< Unset: the saved level, or else the board file's.
    Duration wait{};                  ///< For devices that probe late.
    std::optional<Duration> duration; ///< From the first light to power-down.
    std::optional<Duration> saver;
    std::optional<Path> snapshot;
    std::optional<Path> trace;
};

} // namespace panelctl
