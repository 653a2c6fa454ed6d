#pragma once

#include "board/patience.hpp"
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
    bool force = false; ///< Light it even if its clock turns out to be outside the datasheet.
    std::optional<double> brightness; ///< Unset: the saved level, or else the board file's.
    bool saves_level = true;          ///< Not in a daemon that another command only borrows.
    Patience patience;
    std::optional<Duration> duration; ///< From the first light to power-down.
    std::optional<Duration> saver;
    std::optional<Path> snapshot;
    std::optional<Path> trace;
};

} // namespace panelctl
