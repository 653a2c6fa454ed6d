#include "base/log.hpp"
#include "bringup/board_template.hpp"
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

/// A tree, and with no --tree this machine's devices too.
struct Sight {
    TreeView view;
    std::optional<Inventory> inventory;

    Sight(const Arguments& arguments, const Wiring& wiring, const Panel* panel = nullptr) {
        if (const auto file = arguments.text("--tree")) {
            view = TreeView::of_file(*file, panel);
            if (!view.tree->loss().empty())
                warn("{}", view.tree->loss());
        } else {
            view = TreeView::of_this_board(wiring);
            inventory.emplace();
        }
    }

    const Inventory* devices() const { return inventory ? &*inventory : nullptr; }

    /// All that a bug report needs.
    Json as_json(const Wiring& wiring) const {
        Json json{{"version", PANELCTL_VERSION}};
        if (utsname system{}; inventory && ::uname(&system) == 0) {
            json["kernel"] = fmt::format("{} {}", system.release, system.machine);
            json.update(Json(*inventory));
        }
        json["panels"] = panels_json(view, wiring);
        return json;
    }
};

Exit probe_panel(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const Mode mode = requested_mode(panel, arguments);
    const Wiring wiring = requested_wiring(arguments);
    const Sight sight(arguments, wiring, &panel);

    constexpr std::array levels{"ok", "warning", "failure"};
    Json checks = Json::array();
    std::vector<Strings> rows;
    Exit exit = Exit::ok;
    const Findings found = diagnose(panel, mode, wiring, sight.view, sight.devices());
    for (const ProbeResult& result : found.results) {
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
        Json json = sight.as_json(wiring);
        json.update({{"model", panel.model}, {"ok", exit == Exit::ok}, {"checks", checks}});
        print_json(json);
    } else {
        const std::string chains = describe_panels(sight.view, wiring);
        fmt::print("{}{}", chains, chains.empty() ? "" : "\n");
        print_table(rows);
    }
    return exit;
}

/// It reads no board file, since the shell may just have emptied that to take the new one.
void print_board_file(const Arguments& arguments) {
    Wiring wanted;
    wanted.display.device = arguments.text("--device").value_or("");
    wanted.display.connector = arguments.text("--connector").value_or("");
    const auto name = arguments.text("PANEL");
    const auto panel = name ? std::optional(load_panel(*name)) : std::nullopt;
    const Sight sight(arguments, wanted, panel ? &*panel : nullptr);
    StatedWiring stated = stated_wiring(sight.view);
    if (!sight.view.own && sight.view.panels.size() > 1)
        warn("the tree has {} panels, so the file holds the wiring of none",
             sight.view.panels.size());
    try {
        if (sight.inventory) {
            const Output output = find_output(wanted.display.device, wanted.display.connector);
            stated.usable.display.device = output.card.device;
            stated.usable.display.connector = output.connector.name;
        }
    } catch (const Error&) { // The file then lists the choices.
    }
    const std::string text = board_template(stated.usable, stated.kernels, sight.devices());
    if (arguments.json())
        print_json({{"board_file", text}});
    else
        fmt::print("{}", text);
}

/// The listing is what one needs to mend a board file, so a broken one does not stop it.
void print_listing(const Arguments& arguments) {
    Wiring wiring;
    try {
        wiring = requested_wiring(arguments);
    } catch (const Error& error) {
        warn("{}", error.what());
    }
    const Sight sight(arguments, wiring);
    if (sight.view.fault)
        warn("{}", sight.view.fault->what());
    if (arguments.json())
        return print_json(sight.as_json(wiring));
    const std::string chains = describe_panels(sight.view, wiring);
    if (sight.inventory)
        fmt::print("{}{}{}", chains, chains.empty() ? "" : "\n",
                   describe_inventory(*sight.inventory));
    else
        fmt::print("{}", chains.empty() ? "The tree has no panel that is enabled.\n" : chains);
}

Exit probe(const Arguments& arguments) {
    if (arguments.has("--init"))
        print_board_file(arguments);
    else if (arguments.has("PANEL"))
        return probe_panel(arguments);
    else
        print_listing(arguments);
    return Exit::ok;
}

} // namespace

Command probe_command() {
    return {"probe", "List the board's devices, or check all that a panel needs",
            concat({{{"[PANEL]", nullptr, panel_operand.help},
                     {"--init", nullptr, "Print a board file to start from"},
                     {"--tree", "FILE", "Read this .dtb, .dts or folder, and touch no hardware"},
                     name_option},
                    board_options(),
                    mode_options()}),
            probe};
}

} // namespace panelctl
