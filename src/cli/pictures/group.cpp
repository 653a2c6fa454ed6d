#include "cli/pictures/group.hpp"

namespace panelctl {

CommandGroup picture_commands() {
    return {"Draw patterns", {render_command(), bench_command()}};
}

} // namespace panelctl
