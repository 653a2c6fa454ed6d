#include "cli/command.hpp"

namespace panelctl {

CommandGroup bringup_commands() {
    return {"Bring up a board", {}};
}

} // namespace panelctl
