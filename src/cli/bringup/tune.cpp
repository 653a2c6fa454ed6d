#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "formats/export/toml_edit.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

/// The running panel, and its mode.
struct Tuner {
    Path socket;
    Panel panel;
    Path panel_path;
    Mode mode;
    bool force;

    void apply(const Mode& next) {
        if (next != mode)
            Client::at(socket).ask({{"command", "tune"}, {"mode", next}, {"force", force}});
        mode = next;
    }

    /// The panel whose text save() edits: the one in the file, or the running one for a new file.
    /// Throws bad input if the file holds anything but the same panel.
    Panel panel_to_save(const Path& path) const {
        require_replaceable(path);
        if (!has_content(path))
            return panel;
        try {
            Panel found = parse_panel(read_text(path, limits::settings_bytes), path);
            std::error_code ignored;
            if (!equal_ignoring_case(found.model, panel.model) &&
                !equivalent(path, panel_path, ignored))
                throw bad_input("it describes {}", found.model);
            return found;
        } catch (const Error& error) {
            throw bad_input("{} exists and is not a panel file of {}, so it is left as it is: {}",
                            path.string(), panel.model, split(error.what(), '\n').front());
        }
    }

    void save(const Path& path) const {
        write_atomically(path, retimed_panel_file(panel_to_save(path), mode));
    }
};

using Code = Key::Code;

/// The rows that can be changed, in the order in which they are shown.
constexpr std::array<std::string_view, 12> editable_rows{
    "clock_mhz", "h_front_porch", "h_sync",  "h_back_porch", "h_total",    "v_front_porch",
    "v_sync",    "v_back_porch",  "v_total", "refresh_hz",   "h_polarity", "v_polarity"};

AxisRequest step_axis(const Axis& axis, std::string_view part, int steps) {
    const auto stepped = [&](std::string_view name, int value) {
        return name == part ? std::optional(std::max(0, value + steps)) : std::nullopt;
    };
    return {stepped("front_porch", axis.front_porch), stepped("sync", axis.sync),
            stepped("back_porch", axis.back_porch), stepped("total", axis.total()),
            part == "polarity" ? std::optional(!axis.sync_high) : std::nullopt};
}

ModeRequest step_row(const Panel& panel, const Mode& mode, std::string_view row_key, int steps) {
    if (row_key == "clock_mhz")
        return {.clock_mhz = mode.clock_mhz() + 0.1 * steps};
    if (row_key == "refresh_hz")
        return {.refresh_hz = std::max(1.0, std::round(2 * mode.refresh_hz() + steps) / 2)};
    if (row_key.starts_with("h_"))
        return {.h = step_axis(mode.h, row_key.substr(2), steps * panel.link.channels)};
    return {.v = step_axis(mode.v, row_key.substr(2), steps)};
}

/// By how many steps a key changes the selected value.
int steps_for(const Key& key) {
    if (key.code == Code::page_up || key.code == Code::page_down)
        return key.code == Code::page_up ? 10 : -10;
    const int direction = key.code == Code::right || key.is('+')  ? 1
                          : key.code == Code::left || key.is('-') ? -1
                                                                  : 0;
    return direction * (key.shift ? 10 : 1);
}

void draw_table(const Panel& panel, const Mode& mode, std::string_view row_key,
                std::string_view message) {
    std::vector<Strings> rows;
    const auto add = [&](std::string_view key, Strings row) {
        row.insert(row.begin(), key == row_key ? ">" : " ");
        rows.push_back(std::move(row));
    };
    for (const Check& check : check_mode(panel, mode))
        if (!check.key.ends_with("active"))
            add(check.key, check_row(check));
    add("h_polarity", {"hsync", mode.h.sync_high ? "active high" : "active low"});
    add("v_polarity", {"vsync", mode.v.sync_high ? "active high" : "active low"});

    fmt::print("\x1b[H\x1b[J{}: {}\n\n", printable(panel.model), mode.describe());
    fmt::print("{}", columns(rows));
    for (const std::string& warning : rate_warnings(panel, mode))
        fmt::print("Warning: {}\n", printable(warning));
    fmt::print("\nup, down: choose   left, right: change (shift: by ten)   "
               "t: typical   s: save   q: quit\n{}\n",
               printable(message));
}

void tune_by_keys(Tuner& tuner) {
    const Panel& panel = tuner.panel;
    Terminal terminal;
    Mode wanted = tuner.mode;
    std::size_t row = 0;
    std::string message;
    for (bool quit = false; !quit;) {
        draw_table(panel, wanted, editable_rows[row], std::exchange(message, ""));
        const Key key = terminal.read_key();
        quit = key.is('q') || key.code == Code::escape || key.code == Code::interrupt;
        try {
            if (key.code == Code::up || key.code == Code::down)
                row = (row + (key.code == Code::up ? editable_rows.size() - 1 : 1)) %
                      editable_rows.size();
            const int steps = steps_for(key);
            const Mode next =
                key.is('t') ? typical_mode(panel)
                : steps
                    ? adjust_mode(panel, wanted, step_row(panel, wanted, editable_rows[row], steps))
                    : wanted;
            const Strings problems = violations(panel, next);
            if (next != wanted && !tuner.force && !problems.empty())
                message = "Refused: " + join(problems, "\n         ");
            else
                wanted = next;

            // Each change darkens the panel for a moment, so a held key is applied only once.
            if (wanted != tuner.mode && (quit || key.is('s') || !Terminal::key_waiting()))
                tuner.apply(wanted);
            if (const auto path = key.is('s') ? terminal.read_line("Save as: ") : std::nullopt) {
                tuner.save(*path);
                message = "Saved " + *path;
            }
        } catch (const Error& error) {
            message = error.what();
            wanted = tuner.mode;
        }
        Client::at(tuner.socket); // Throws if the daemon has exited.
    }
}

Exit tune(const Arguments& arguments) {
    Client client = connect_to_daemon(arguments);
    Tuner tuner{client.socket(), running_panel(client),
                client.ask({{"command", "panel"}}).value("path", ""),
                client.ask({{"command", "status"}}).at("mode"), arguments.has("--force")};
    const Panel& panel = tuner.panel;
    const auto file = arguments.text("--save");
    if (file)
        tuner.panel_to_save(*file); // A refusal comes before the mode changes.

    if (has_mode_flags(arguments)) {
        const Mode next = requested_mode(panel, arguments, tuner.mode);
        require_within_datasheet(panel, violations(panel, next), tuner.force);
        tuner.apply(next);
    } else if (!file && !arguments.json() && ::isatty(STDIN_FILENO) && ::isatty(STDOUT_FILENO)) {
        tune_by_keys(tuner);
        fmt::print("{}\n", tuner.mode.describe());
        return Exit::ok;
    }
    if (file)
        tuner.save(*file);

    const std::vector<Check> checks = check_mode(panel, tuner.mode);
    const auto rows = mapped(checks, [](const Check& check) { return check_row(check); });
    const Json json{
        {"mode", tuner.mode}, {"checks", checks}, {"violations", violations(panel, tuner.mode)}};
    print_either(arguments, json, tuner.mode.describe() + '\n' + columns(rows, "  "));
    return Exit::ok;
}

} // namespace

Command tune_command() {
    return {"tune", "Change the running panel's timing, by flags or by arrow keys",
            concat({{running_panel_operand},
                    mode_options(),
                    {{"--save", "FILE",
                      "Save the mode to a new panel file, or update a file of the same model"},
                     force_option,
                     name_option}}),
            tune};
}

} // namespace panelctl
