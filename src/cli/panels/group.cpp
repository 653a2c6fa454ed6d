#include "cli/panels/group.hpp"

namespace panelctl {

CommandGroup panel_commands() {
    return {"Read panel files", {list_command(), show_command(), check_command()}};
}

} // namespace panelctl
