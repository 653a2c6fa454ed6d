#include "cli/bringup/group.hpp"

namespace panelctl {

CommandGroup bringup_commands() {
    return {"Bring up a board",
            {probe_command(), tune_command(), measure_command(), cycle_command()}};
}

} // namespace panelctl
