#include "cli/command.hpp"

namespace panelctl {

CommandGroup convert_commands() {
    return {"Convert timings", {}};
}

} // namespace panelctl
