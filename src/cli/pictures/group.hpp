#pragma once

#include "cli/command.hpp"

namespace panelctl {

Command render_command();
Command bench_command();

} // namespace panelctl
