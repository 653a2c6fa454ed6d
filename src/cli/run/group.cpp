#include "cli/command.hpp"

namespace panelctl {

CommandGroup run_commands() {
    return {"Run a panel", {}};
}

} // namespace panelctl
