#pragma once

#include "base/error.hpp"

#include <vector>

namespace panelctl {

struct ProbeResult {
    enum class Level { ok, warning, failure };

    std::string check; ///< "display", "master", a key of the board file...
    Level level;
    std::string message;
    std::string fix;
    Exit exit = Exit::ok; ///< What a failure makes `probe` return.
};

/// What the checks have found. A check that could see nothing adds no "ok".
struct Findings {
    std::vector<ProbeResult> results;

    void ok(std::string check, std::string seen) {
        results.push_back({std::move(check), ProbeResult::Level::ok, std::move(seen)});
    }

    void warn(std::string check, const Error& error) {
        results.push_back(
            {std::move(check), ProbeResult::Level::warning, error.cause(), error.advice()});
    }

    void fail(std::string check, const Error& error) {
        results.push_back({std::move(check), ProbeResult::Level::failure, error.cause(),
                           error.advice(), error.exit()});
    }
};

} // namespace panelctl
