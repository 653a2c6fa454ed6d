#pragma once

#include "cli/command.hpp"

namespace panelctl {

Command list_command();
Command show_command();
Command check_command();

} // namespace panelctl
