#pragma once

#include "bringup/inventory.hpp"
#include "devicetree/kernel.hpp"

/// The checks that `probe` runs.
namespace panelctl {

struct ProbeResult {

    std::string check; ///< "display", "master", a key of the board file...
    std::string level; ///< "ok", "warning" or "failure".
    std::string message;
    std::string fix;
    Exit exit = Exit::ok; ///< What a failure makes `probe` return.
};

/// What the checks have found. A check that could see nothing adds no "ok".
struct Findings {
    std::vector<ProbeResult> results;

    void ok(std::string check, std::string seen) {
        results.push_back({std::move(check), "ok", std::move(seen)});
    }

    void warn(std::string check, const Error& error) {
        results.push_back({std::move(check), "warning", error.cause(), error.advice()});
    }

    void fail(std::string check, const Error& error) {
        results.push_back(
            {std::move(check), "failure", error.cause(), error.advice(), error.exit()});
    }
};

/// Checks all that `up` needs, and all that would make the panel receive another mode than `mode`.
/// With no `inventory` it reads only the files and the tree, which may be another board's.
Findings diagnose(const Panel& panel, const Mode& mode, Wiring wiring, const TreeView& view,
                  const Inventory* inventory);

/// Checks that `kernel` has the drivers which the tree's enabled panels need, as far as panelctl
/// knows those drivers.
void check_drivers(const TreeView& view, const Kernel& kernel, Findings& found);

/// What the parts of diagnose() look at, and where their results go.
struct CheckContext {
    const Panel& panel;
    const Mode& mode;
    const Wiring& wiring;
    const TreeView& view;
    Findings& found;
};

/// Checks the tree's link, timing and mapping against the datasheet and the board file.
void check_tree(const CheckContext& context);

/// Warns if debugfs shows that the line's pad is not muxed as a GPIO.
void check_pad(const CheckContext& context, const FoundLine& line);

} // namespace panelctl
