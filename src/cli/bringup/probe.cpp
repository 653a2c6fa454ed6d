#include "bringup/diagnosis.hpp"
#include "cli/board_flags.hpp"
#include "cli/commands.hpp"
#include "cli/mode_flags.hpp"
#include "cli/output.hpp"
#include "cli/run/connection.hpp"
#include "panel/catalog.hpp"

#include <nlohmann/json.hpp>
#include <sys/utsname.h>

namespace panelctl {
namespace {

/// All that a bug report needs.
Json as_json(const Inventory& inventory) {
    utsname system{};
    ::uname(&system);
    Json json{{"version", PANELCTL_VERSION},
              {"kernel", fmt::format("{} {}", system.release, system.machine)}};
    json.update(Json(inventory));
    return json;
}

Exit probe_panel(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const Mode mode = requested_mode(panel, arguments);
    const Wiring wiring = requested_wiring(arguments);
    const Inventory inventory;

    constexpr std::array levels{"ok", "warning", "failure"};
    Json checks = Json::array();
    std::vector<Strings> rows;
    Exit exit = Exit::ok;
    for (const ProbeResult& result : diagnose(panel, mode, wiring, inventory)) {
        const std::string level = levels.at(static_cast<std::size_t>(result.level));
        checks.push_back({{"check", result.check},
                          {"result", level},
                          {"message", result.message},
                          {"fix", result.fix}});
        rows.push_back({level == "failure" ? upper(level) : level, result.check, result.message});
        if (!result.fix.empty())
            for (const std::string_view line : split(result.fix, '\n'))
                rows.push_back({"", "", std::string(line)});
        exit = std::max(exit, result.exit);
    }
    if (arguments.json()) {
        Json json = as_json(inventory);
        json.update({{"model", panel.model}, {"ok", exit == Exit::ok}, {"checks", checks}});
        print_json(json);
    } else {
        print_table(rows);
    }
    return exit;
}

Exit probe(const Arguments& arguments) {
    if (arguments.has("PANEL") && !arguments.has("--init"))
        return probe_panel(arguments);
    const Inventory inventory;
    if (arguments.has("--init") && arguments.json())
        print_json({{"board_file", board_template(inventory)}});
    else if (arguments.has("--init"))
        fmt::print("{}", board_template(inventory));
    else if (arguments.json())
        print_json(as_json(inventory));
    else
        fmt::print("{}", describe_inventory(inventory));
    return Exit::ok;
}

} // namespace

Command probe_command() {
    return {"probe", "List the board's devices, or check all that a panel needs",
            concat({{{"[PANEL]", nullptr, panel_operand.help},
                     {"--init", nullptr, "Print a board file to start from"},
                     name_option},
                    board_options(),
                    mode_options()}),
            probe};
}

} // namespace panelctl
