#include "bringup/diagnosis.hpp"
#include "cli/commands.hpp"

#include <sys/utsname.h>

namespace panelctl {
namespace {

/// What `probe` looks at: a tree, and without --tree this machine's devices too.
struct Subject {
    TreeView view;
    std::optional<Inventory> inventory;

    Subject(const Arguments& arguments, const Wiring& wiring, const Panel* panel) {
        if (const auto file = arguments.text("--tree")) {
            view = TreeView::of_file(*file, panel, wiring);
            if (!view.tree->loss().empty())
                warn("{}", view.tree->loss());
        } else {
            view = TreeView::of_this_board(panel, wiring);
            inventory.emplace(view);
        }
    }

    const Inventory* devices() const { return inventory ? &*inventory : nullptr; }

    /// Prints the JSON with `more` keys, or else the tree's panels and then `rest`.
    void print(const Arguments& arguments, const Wiring& wiring, const Json& more,
               const std::string& rest) const {
        if (arguments.json())
            return print_json(as_json(wiring, more));
        const std::string chains = describe_panels(view, wiring);
        const std::string text = chains + (chains.empty() || rest.empty() ? "" : "\n") + rest;
        fmt::print("{}", text.empty() ? "The tree has no panel that is enabled.\n" : text);
    }

    /// All that a bug report needs.
    Json as_json(const Wiring& wiring, const Json& more) const {
        Json json{{"version", PANELCTL_VERSION}};
        if (utsname system{}; inventory && ::uname(&system) == 0) {
            json["kernel"] = fmt::format("{} {}", system.release, system.machine);
            json.update(Json(*inventory));
        }
        json["panels"] = panels_json(view, wiring);
        if (const auto remark = view.tree ? framebuffer_remark(*view.tree) : std::nullopt)
            json["framebuffer"] = *remark;
        json.update(more);
        return json;
    }
};

/// For a PANEL, for --kernel or for both.
Exit print_checks(const Arguments& arguments, const Panel* panel) {
    const Mode mode = panel ? requested_mode(*panel, arguments) : Mode{};
    const Wiring wiring = requested_wiring(arguments);
    const Subject subject(arguments, wiring, panel);
    Findings found =
        panel ? diagnose(*panel, mode, wiring, subject.view, subject.devices()) : Findings{};
    if (const auto path = arguments.text("--kernel")) {
        if (!subject.view.tree)
            throw bad_input("--kernel needs a device tree to check").advise("Give --tree.");
        check_drivers(subject.view, Kernel::read(*path), found);
    }

    Json checks = Json::array();
    std::vector<Strings> rows;
    Exit exit = Exit::ok;
    for (const auto& [check, level, message, fix, status] : found.results) {
        checks.push_back({{"check", check}, {"result", level}, {"message", message}, {"fix", fix}});
        rows.push_back({level == "failure" ? upper(level) : level, check, message});
        if (!fix.empty())
            for (const std::string_view line : split(fix, '\n'))
                rows.push_back({"", "", std::string(line)});
        exit = std::max(exit, status);
    }
    Json json = panel ? Json{{"model", panel->model}} : Json::object();
    json.update({{"ok", exit == Exit::ok}, {"checks", checks}});
    subject.print(arguments, wiring, json, columns(rows));
    return exit;
}

/// It reads no board file, since the shell may just have emptied that to take the new one.
void print_board_file(const Arguments& arguments, const Panel* panel) {
    Wiring wanted;
    wanted.display.device = arguments.text("--device").value_or("");
    wanted.display.connector = arguments.text("--connector").value_or("");
    const Subject subject(arguments, wanted, panel);
    if (!subject.view.own && subject.view.panels.size() > 1)
        warn("the tree has {} panels, so the file holds the wiring of none",
             subject.view.panels.size());
    const std::string text = board_template(subject.view, subject.devices());
    print_either(arguments, {{"board_file", text}}, text);
}

/// The listing is what one needs to fix a board file, so a broken one does not stop it.
void print_listing(const Arguments& arguments) {
    Wiring wiring;
    try {
        wiring = requested_wiring(arguments);
    } catch (const Error& error) {
        warn("{}", error.what());
    }
    const Subject subject(arguments, wiring, nullptr);
    if (subject.view.fault)
        warn("{}", subject.view.fault->what());
    subject.print(arguments, wiring, Json::object(),
                  subject.inventory ? describe_inventory(*subject.inventory) : "");
}

Exit probe(const Arguments& arguments) {
    const auto name = arguments.text("PANEL");
    const auto panel = name ? std::make_unique<Panel>(load_panel(*name)) : nullptr;
    if (arguments.has("--init"))
        print_board_file(arguments, panel.get());
    else if (panel || arguments.has("--kernel"))
        return print_checks(arguments, panel.get());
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
                     {"--kernel", "PATH",
                      "Check the tree's drivers against this kernel config or root folder"},
                     name_option},
                    board_options(),
                    mode_options()}),
            probe};
}

} // namespace panelctl
