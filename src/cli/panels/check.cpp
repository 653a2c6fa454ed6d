#include "cli/commands.hpp"
#include "cli/mode_flags.hpp"
#include "cli/output.hpp"
#include "panel/catalog.hpp"
#include "panel/json.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {
namespace {

Exit check(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const Mode mode = requested_mode(panel, arguments);
    const Strings problems = violations(panel, mode);
    if (arguments.json()) {
        print_json({{"model", panel.model},
                    {"ok", problems.empty()},
                    {"mode", mode},
                    {"violations", problems}});
        return problems.empty() ? Exit::ok : Exit::outside_datasheet;
    }
    require_within_datasheet(panel, problems, false);
    fmt::print("{}: within its datasheet at {}\n", printable(panel.model), mode.describe());
    return Exit::ok;
}

} // namespace

Command check_command() {
    return {"check", "Check a panel file against its own limits",
            concat({{panel_operand}, mode_options()}), check};
}

} // namespace panelctl
