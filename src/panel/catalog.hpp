#pragma once

#include "base/file.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// /etc/panelctl, or $PANELCTL_CONFIG_DIR.
Path config_folder();

/// The shipped panels and those in the config folder's panels/, which override them by name.
/// A file that cannot be read is left out with a warning.
std::vector<Panel> known_panels();

/// Finds a panel by short name, by part number in any letter case, or by path.
Panel load_panel(std::string_view name);

} // namespace panelctl
