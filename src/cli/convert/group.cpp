#include "cli/convert/group.hpp"

#include "base/file.hpp"

#include <cstdio>

namespace panelctl {

CommandGroup convert_commands() {
    return {"Convert timings", {import_command(), export_command()}};
}

void deliver(const Arguments& arguments, std::string_view content) {
    if (const std::string path = arguments.text("--output").value_or("-"); path != "-") {
        require_writable(path);
        write_atomically(path, content);
    } else if (!arguments.json()) {
        std::fwrite(content.data(), 1, content.size(), stdout);
    }
}

} // namespace panelctl
