#include "cli/bringup/tune_keys.hpp"

#include "cli/output.hpp"
#include "cli/terminal.hpp"
#include "panel/check.hpp"
#include "panel/solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace panelctl {
namespace {

using Code = Key::Code;

struct PolarityRow {
    std::string_view key;
    const char* label;
    Axis Mode::*axis;
};

constexpr std::array<PolarityRow, 2> polarity_rows{
    {{"h_polarity", "hsync", &Mode::h}, {"v_polarity", "vsync", &Mode::v}}};

/// The rows that can be changed, in the order in which they are shown.
constexpr std::array<std::string_view, 12> knobs{
    "clock_mhz", "h_front_porch", "h_sync",  "h_back_porch", "h_total",    "v_front_porch",
    "v_sync",    "v_back_porch",  "v_total", "refresh_hz",   "h_polarity", "v_polarity"};

AxisRequest turn_axis(const Axis& axis, std::string_view part, int steps) {
    const auto turned = [&](std::string_view name, int value) {
        return name == part ? std::optional(std::max(0, value + steps)) : std::nullopt;
    };
    return {turned("front_porch", axis.front_porch), turned("sync", axis.sync),
            turned("back_porch", axis.back_porch), turned("total", axis.total()),
            part == "polarity" ? std::optional(!axis.sync_high) : std::nullopt};
}

ModeRequest turn(const Panel& panel, const Mode& mode, std::string_view knob, int steps) {
    if (knob == "clock_mhz")
        return {.clock_mhz = mode.clock_mhz() + 0.1 * steps};
    if (knob == "refresh_hz")
        return {.refresh_hz = std::max(1.0, std::round(2 * mode.refresh_hz() + steps) / 2)};
    if (knob.starts_with("h_"))
        return {.h = turn_axis(mode.h, knob.substr(2), steps * panel.link.channels)};
    return {.v = turn_axis(mode.v, knob.substr(2), steps)};
}

/// How far a key turns the chosen value.
int steps_for(const Key& key) {
    if (key.code == Code::page_up || key.code == Code::page_down)
        return key.code == Code::page_up ? 10 : -10;
    const int direction = key.code == Code::right || key.is('+')  ? 1
                          : key.code == Code::left || key.is('-') ? -1
                                                                  : 0;
    return direction * (key.shift ? 10 : 1);
}

void draw(const Panel& panel, const Mode& mode, std::string_view knob, std::string_view message) {
    std::vector<Strings> rows;
    const auto add = [&](std::string_view key, Strings row) {
        row.insert(row.begin(), key == knob ? ">" : " ");
        rows.push_back(std::move(row));
    };
    for (const Check& check : check_mode(panel, mode))
        if (!check.key.ends_with("active"))
            add(check.key, check_row(check));
    for (const auto& [key, label, axis] : polarity_rows)
        add(key, {label, (mode.*axis).sync_high ? "active high" : "active low"});

    fmt::print("\x1b[H\x1b[J{}: {}\n\n", printable(panel.model), mode.describe());
    print_table(rows);
    for (const std::string& warning : rate_warnings(panel, mode))
        fmt::print("Warning: {}\n", printable(warning));
    fmt::print("\nup, down: choose   left, right: change (shift: by ten)   "
               "t: typical   s: save   q: quit\n{}\n",
               printable(message));
}

} // namespace

Mode tune_by_keys(const Panel& panel, Mode mode, bool force,
                  const std::function<void(const Mode&)>& apply,
                  const std::function<void(const Mode&, const std::string& path)>& save,
                  const std::function<void()>& require_daemon) {
    Terminal terminal;
    Mode wanted = mode;
    std::size_t knob = 0;
    std::string message;
    for (bool quit = false; !quit;) {
        draw(panel, wanted, knobs[knob], std::exchange(message, ""));
        const Key key = terminal.read_key();
        quit = key.is('q') || key.code == Code::escape || key.code == Code::interrupt;
        try {
            if (key.code == Code::up || key.code == Code::down)
                knob = (knob + (key.code == Code::up ? knobs.size() - 1 : 1)) % knobs.size();
            const int steps = steps_for(key);
            const Mode next =
                key.is('t') ? typical_mode(panel)
                : steps     ? adjust_mode(panel, wanted, turn(panel, wanted, knobs[knob], steps))
                            : wanted;
            const Strings problems = violations(panel, next);
            if (next != wanted && !force && !problems.empty())
                message = "Refused: " + join(problems, "\n         ");
            else
                wanted = next;

            // Each change darkens the panel for a moment, so a held key is applied only once.
            if (wanted != mode && (quit || key.is('s') || !Terminal::key_waiting())) {
                apply(wanted);
                mode = wanted;
            }
            if (const auto path = key.is('s') ? terminal.read_line("Save as: ") : std::nullopt) {
                save(mode, *path);
                message = "Saved " + *path;
            }
        } catch (const Error& error) {
            message = error.what();
            wanted = mode;
        }
        require_daemon();
    }
    return mode;
}

} // namespace panelctl
