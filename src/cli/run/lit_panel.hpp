#pragma once

#include "base/file.hpp"
#include "cli/command.hpp"
#include "panel/json.hpp"

#include <sys/types.h>

namespace panelctl {

/// The board's flags, --simulate and --name.
Options lit_panel_options();

/// Lights a panel for `cycle` or `inspect`. If its daemon is running, that daemon is used, and its
/// state is restored afterwards. Otherwise a daemon is started, which powers the panel down when
/// this object or this process ends.
class LitPanel {
public:
    LitPanel(const Panel& panel, const Arguments& arguments);
    LitPanel(const LitPanel&) = delete;
    ~LitPanel();

    /// Sends a request of panelctl-socket(7). Patterns and backlight levels are temporary.
    Json ask(Json request);

private:
    Path socket_;
    pid_t own_daemon_ = 0;
    std::vector<Json> undo_; ///< Requests that restore the state of a daemon that was running.
};

} // namespace panelctl
