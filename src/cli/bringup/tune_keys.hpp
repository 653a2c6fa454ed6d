#pragma once

#include "panel/mode.hpp"
#include "panel/panel.hpp"

#include <functional>

namespace panelctl {

/// Lets the user step through the mode's values in the terminal. `apply` puts a mode on the panel
/// or throws; `save` writes it to a file. Returns the mode that the panel is left in.
Mode tune_by_keys(const Panel& panel, Mode mode, bool force,
                  const std::function<void(const Mode&)>& apply,
                  const std::function<void(const Mode&, const std::string& path)>& save,
                  const std::function<void()>& require_daemon);

} // namespace panelctl
