#include "base/log.hpp"
#include "cli/board_flags.hpp"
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
    const Wiring wiring = wiring_from_flags(arguments);
    const Strings problems = datasheet_problems(panel, mode, wiring);
    Strings unwired;
    if (arguments.has("--board")) {
        require_fit(panel, wiring);
        unwired = unwired_parts(panel, wiring);
    }
    if (!unwired.empty())
        note("not wired in {}: {}", wiring.origin, join(unwired));
    if (arguments.json()) {
        print_json({{"model", panel.model},
                    {"ok", problems.empty()},
                    {"mode", mode},
                    {"violations", problems},
                    {"unwired", unwired}});
        return problems.empty() ? Exit::ok : Exit::outside_datasheet;
    }
    require_within_datasheet(panel, problems, false);
    fmt::print("{}: within its datasheet at {}\n", printable(panel.model), mode.describe());
    return Exit::ok;
}

} // namespace

Command check_command() {
    return {"check", "Check a panel file against its own limits",
            concat({{panel_operand, {"--board", "FILE", "Check it on this board too"}},
                    mode_options()}),
            check};
}

} // namespace panelctl
