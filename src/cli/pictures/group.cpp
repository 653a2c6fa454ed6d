#include "cli/command.hpp"

namespace panelctl {

CommandGroup picture_commands() {
    return {"Draw patterns", {}};
}

} // namespace panelctl
