#include "cli/command.hpp"

namespace panelctl {

CommandGroup inspect_commands() {
    return {"Sign off a panel", {}};
}

} // namespace panelctl
