#include "cli/run/group.hpp"

namespace panelctl {

CommandGroup run_commands() {
    return {"Run a panel",
            {up_command(), down_command(), off_command(), on_command(), status_command(),
             backlight_command(), pattern_command(), release_command(), reclaim_command()}};
}

} // namespace panelctl
