#include "cli/commands.hpp"

namespace panelctl {
namespace {

Exit list(const Arguments& arguments) {
    Json panels = Json::array();
    std::vector<Strings> rows;
    for (const Panel& panel : known_panels()) {
        panels.push_back({{"name", panel.name},
                          {"vendor", panel.vendor},
                          {"model", panel.model},
                          {"width", panel.width()},
                          {"height", panel.height()},
                          {"link", panel.link.describe()},
                          {"file", panel.origin}});
        rows.push_back({panel.name, panel.vendor, panel.model,
                        fmt::format("{}x{}", panel.width(), panel.height()),
                        panel.link.describe()});
    }
    print_either(arguments, panels, columns(rows));
    return Exit::ok;
}

} // namespace

Command list_command() {
    return {"list", "List the known panels", {}, list};
}

} // namespace panelctl
