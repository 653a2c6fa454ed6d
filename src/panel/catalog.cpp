#include "panel/catalog.hpp"

#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

/// Where a panel's text is: compiled in, or else in the file.
struct Entry {
    Path file;
    std::string_view shipped;

    Panel load() const {
        return parse_panel(shipped.empty() ? read_text(file, limits::settings_bytes)
                                           : std::string(shipped),
                           display_name(file));
    }
};

std::map<std::string, Entry> entries() {
    const std::initializer_list<std::pair<std::string, std::string_view>> shipped{
#include "shipped.inc"
    };
    std::map<std::string, Entry> result;
    for (const auto& [name, text] : shipped)
        result[name] = {name + ".toml", text};
    for (const Path& file : list_folder(config_folder() / "panels"))
        if (lower(file.extension().string()) == ".toml")
            result[lower(file.stem().string())] = {file, {}};
    return result;
}

} // namespace

Path config_folder() {
    return environment("PANELCTL_CONFIG_DIR").value_or("/etc/panelctl");
}

std::vector<Panel> known_panels() {
    std::vector<Panel> panels;
    for (const auto& [name, entry] : entries()) {
        try {
            panels.push_back(entry.load());
        } catch (const Error& error) {
            warn("{}", error.what());
        }
    }
    return panels;
}

Panel load_panel(std::string_view name) {
    const std::string key = lower(name);
    const auto known = entries();
    if (const Entry* entry = find_value(known, key))
        return entry->load();

    if (name == "-" || key.ends_with(".toml") || is_present(name))
        return Entry{name, {}}.load();

    const std::vector<Panel> panels = known_panels();
    const auto matches = filtered(
        panels, [&](const Panel& panel) { return equal_ignoring_case(panel.model, name); });
    if (matches.size() > 1)
        throw bad_input("both {} and {} describe {}. Give the short name.", matches[0].name,
                        matches[1].name, name);
    if (!matches.empty())
        return matches.front();
    if (name.find('/') != std::string_view::npos)
        return Entry{name, {}}.load(); // Fails, with the reason.
    throw bad_input("unknown panel \"{}\". {}", name, suggest(name, names_in(panels)));
}

} // namespace panelctl
