#pragma once

#include "cli/command.hpp"

namespace panelctl {

Command up_command();
Command down_command();
Command off_command();
Command on_command();
Command status_command();
Command backlight_command();
Command pattern_command();
Command release_command();
Command reclaim_command();

} // namespace panelctl
