#pragma once

#include "cli/command.hpp"

namespace panelctl {

Command probe_command();
Command tune_command();
Command measure_command();
Command cycle_command();

} // namespace panelctl
