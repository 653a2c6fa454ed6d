#pragma once

#include "board/sim/board.hpp"
#include "panel/catalog.hpp"
#include "panel/solver.hpp"
#include "power/sequencer.hpp"
#include "unit/support.hpp"

#include <cmath>
#include <list>

namespace panelctl {

/// A change as the simulated board saw it, not as the sequencer says it was.
struct Change {
    double ms;
    std::string part; ///< "vdd", "signal", "pwm"...
    double value;
};

/// A simulated board with every part wired, on a clock that takes no real time.
struct Rig {
    explicit Rig(const char* name, std::set<std::string> found_on = {})
        : Rig(load_panel(name), std::move(found_on)) {}

    explicit Rig(Panel given, std::set<std::string> found_on = {}, const char* when_blanked = "")
        : panel(std::move(given)), mode(typical_mode(panel)),
          wiring(full_wiring(panel, when_blanked)), plan(panel, wiring),
          duty(panel.backlight, 1000), simulation{.paced = false, .found_on = std::move(found_on)},
          board(simulated_board(simulation, panel, wiring, mode)), start(board.clock->now()) {
        simulation.on_change = [this](const std::string& key, double value) {
            const std::string part = key.substr(key.find('.') + 1);
            if (before_change)
                before_change(part, value);
            changes.push_back({ms(), part, value});
        };
    }

    static Wiring full_wiring(const Panel& panel, const char* when_blanked) {
        Wiring wiring = bench_wiring(panel, {});
        wiring.power.transmitter = {"TX"};
        wiring.backlight.supply = {"VIN"};
        wiring.display.mapping = "jeida-24"; // So that SELLVDS goes high.
        wiring.power.when_blanked = when_blanked;
        return wiring;
    }

    /// A new one each time, on the same progress.
    Sequencer& sequencer() {
        Sequencer& made = sequencers.emplace_back(panel, plan, board, progress, duty, mode, true);
        made.set_level(80);
        return made;
    }

    /// When `part` last rose or fell.
    double last(std::string_view part, bool rising) const {
        double found = NAN;
        for (const Change& edge : edges())
            found = edge.part == part && (edge.value != 0) == rising ? edge.ms : found;
        return found;
    }

    double ms() const { return to_ms(board.clock->now() - start); }

    void sleep(double milliseconds) const {
        const TimePoint until = board.clock->now() + from_ms(milliseconds);
        while (board.clock->now() < until)
            board.clock->wait({}, until);
    }

    /// Lets a Sequencer or a Session run until it has nothing to do, or for `most_ms`.
    template <class Machine>
    void run(Machine& machine, double most_ms = 60'000) const {
        const TimePoint end = board.clock->now() + from_ms(most_ms);
        for (TimePoint due; (due = machine.advance()) != never && board.clock->now() < end;)
            board.clock->wait({}, std::min(due, end));
    }

    std::map<std::string, double> levels_found() const {
        std::map<std::string, double> levels;
        for (const std::string& key : simulation.found_on)
            levels[key.substr(key.find('.') + 1)] = key == "pwm" ? 100 : 1;
        return levels;
    }

    /// The changes that moved a level.
    std::vector<Change> edges() const {
        auto levels = levels_found();
        std::vector<Change> moved;
        for (const Change& change : changes)
            if (std::exchange(levels[change.part], change.value) != change.value ||
                change.part == "send")
                moved.push_back(change);
        return moved;
    }

    /// Such as "vdd+ 11 signal+", where 11 is a command.
    std::string story() const {
        Strings words;
        for (const Change& edge : edges())
            words.push_back(edge.part == "send"
                                ? fmt::format("{:02X}", static_cast<int>(edge.value))
                                : edge.part + (edge.value != 0 ? "+" : "-"));
        return join(words, " ");
    }

    /// Judges the edges by figures typed from the datasheets, with no code of the sequencer's.
    /// A `stuck` part is one that refused to go off: the rest is judged as if it were not there.
    Strings breaches(const std::string& stuck = "") const {
        const bool doh274 = panel.name == "doh274";
        auto level = levels_found();
        std::map<std::string, double> since;
        Strings found;
        for (const Change& edge : edges()) {
            const auto require = [&](const std::string& part, bool on, double least = 0,
                                     double most = HUGE_VAL) {
                const bool known = since.contains(part);
                const double held = known ? edge.ms - since[part] : least;
                if (part != stuck &&
                    ((level[part] != 0) != on || held < least - 1e-6 || held > most))
                    found.push_back(fmt::format("at {} ms {} went to {}, with {} at {} for {} ms",
                                                edge.ms, edge.part, edge.value, part, level[part],
                                                held));
            };
            const bool rising = edge.value != 0;
            if (edge.part == "transmitter") {
                require("vdd", false);
            } else if (edge.part == "vdd" && rising) {
                require("vdd", false, doh274 ? 1200 : 1000);
                require("transmitter", true);
                require("signal", false);
            } else if (edge.part == "vdd") {
                const bool had_signal = since.contains("signal") &&
                                        (!since.contains("vdd") || since["signal"] >= since["vdd"]);
                require("signal", false, 0, doh274 && had_signal ? 50 : HUGE_VAL);
                for (const char* part : {"supply", "pwm", "blen", "sellvds", "rl", "ud"})
                    require(part, false);
            } else if (edge.part == "signal" && rising) {
                const bool first = !since.contains("signal") || since["signal"] < since["vdd"];
                require("vdd", true, 10, doh274 && first ? 50 : HUGE_VAL);
            } else if (edge.part == "signal") {
                for (const char* part : {"supply", "pwm", "blen"})
                    require(part, false, 200);
            } else if (rising && contains({"supply", "pwm", "blen"}, edge.part)) {
                require("signal", true, 200 + 1000 / 70.0); // From the end of the first frame.
            } else if (rising) {
                require("vdd", true, 10);
            }
            level[edge.part] = edge.value;
            since[edge.part] = edge.ms;
        }
        for (const auto& [part, value] : level)
            if (value != 0 && part != stuck)
                found.push_back(part + " was left on");
        return found;
    }

    Panel panel;
    Mode mode;
    Wiring wiring;
    Plan plan;
    DutyRange duty;
    Simulation simulation;
    Board board;
    Progress progress;
    std::list<Sequencer> sequencers;
    TimePoint start;
    std::vector<Change> changes;
    std::function<void(const std::string& part, double value)> before_change;
};

} // namespace panelctl
