#pragma once

#include "base/file.hpp"
#include "base/json.hpp"
#include "cli/command.hpp"
#include "panel/panel.hpp"

#include <sys/types.h>

namespace panelctl {

/// The board's flags, --simulate and --name.
Options lit_panel_options();

/// A lit panel, for a command that works on one. If its daemon runs already, that one is borrowed
/// and left as it was found. Otherwise one is started that ends, in order, with this object or
/// with this process.
class LitPanel {
public:
    LitPanel(const Panel& panel, const Arguments& arguments);
    LitPanel(const LitPanel&) = delete;
    ~LitPanel();

    /// A request of panelctl-socket(7). Throws the daemon's refusal.
    Json ask(Json request);

private:
    Path socket_;
    pid_t own_daemon_ = 0;
    std::vector<std::string> undo_; ///< Requests that put a borrowed daemon back.
};

} // namespace panelctl
