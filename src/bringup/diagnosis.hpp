#pragma once

#include "bringup/inventory.hpp"

namespace panelctl {

struct ProbeResult {
    enum class Level { ok, warning, failure };

    std::string check; ///< "display", "master", a key of the board file...
    Level level;
    std::string message;
    std::string fix;
    Exit exit = Exit::ok; ///< What a failure makes `probe` return.
};

/// Checks all that `up` needs, and all that would make the panel see something else than `mode`.
std::vector<ProbeResult> diagnose(const Panel& panel, const Mode& mode, const Wiring& wiring,
                                  const Inventory& inventory);

} // namespace panelctl
