#include "base/stop_signals.hpp"
#include "board/board.hpp"
#include "cli/commands.hpp"
#include "cli/run/lit_panel.hpp"

namespace panelctl {
namespace {

/// The measurements of one interval, one from each cycle.
struct Samples {
    Json last;
    std::vector<double> ms;
    int overruns = 0;
    std::string verdict = "ok"; ///< The verdict of the last overrun, if there was one.

    const Json& name() const { return last.at("name"); }
};

void collect(std::vector<Samples>& all, const Json& interval) {
    Samples* samples = find_by(all, &Samples::name, interval.at("name"));
    if (!samples)
        samples = &all.emplace_back();
    samples->last = interval;
    samples->ms.push_back(interval.at("ms"));
    if (interval.at("ok") != true) {
        ++samples->overruns;
        samples->verdict = interval.at("verdict");
    }
}

Exit print_report(std::vector<Samples>& all, const Json& unchecked, int done, int count,
                  const Arguments& arguments) {
    Json json{{"cycles", done}, {"asked", count}, {"intervals", Json::array()}};
    std::vector<Strings> rows{{"ms", "least", "median", "greatest", "limit"}};
    Exit exit = Exit::ok;
    for (auto& [last, ms, overruns, verdict] : all) {
        std::ranges::sort(ms);
        const double median = (ms[ms.size() / 2] + ms[(ms.size() - 1) / 2]) / 2;
        json["intervals"].push_back({{"name", last.at("name")},
                                     {"least_ms", ms.front()},
                                     {"median_ms", median},
                                     {"greatest_ms", ms.back()},
                                     {"limit_ms", last.at("limit_ms")},
                                     {"overruns", overruns}});
        rows.push_back({last.at("label"), fmt::format("{:.1f}", ms.front()),
                        fmt::format("{:.1f}", median), fmt::format("{:.1f}", ms.back()),
                        last.at("limit"),
                        overruns ? fmt::format("{} {} times", verdict, overruns) : verdict});
        exit = overruns ? Exit::outside_datasheet : exit;
    }
    json["unchecked"] = unchecked;
    print_either(arguments, json,
                 fmt::format("{} of {} cycles\n{}{}", done, count, columns(rows, "  "),
                             describe_unchecked(unchecked)));
    return exit;
}

/// Waits for `duration`, or until a stop signal. Returns whether one came.
bool interrupted_within(Duration duration, StopSignals& signals) {
    SystemClock clock;
    pollfd fd{signals.fd(), POLLIN};
    clock.wait({&fd, 1}, clock.now() + duration);
    return signals.take();
}

Exit cycle(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const int count = arguments.integer("--count", {1, 1e6}).value_or(10);
    const Duration hold = arguments.duration("--hold").value_or(std::chrono::milliseconds(500));

    std::vector<Samples> all;
    Json unchecked = Json::array();
    int done = 0;
    StopSignals signals;
    try {
        LitPanel lit(panel, arguments);
        for (bool stop = false; !stop && done < count;) {
            // The daemon waits each datasheet minimum, and no longer.
            lit.ask({{"command", "on"}});
            note("cycle {} of {}: lit", done + 1, count);
            stop = interrupted_within(hold, signals);
            const Json status = lit.ask({{"command", "off"}});
            unchecked = status.at("unchecked");
            for (const Json& interval : status.at("intervals")) {
                if (done > 0 || interval.at("name") != "vdd_off")
                    collect(all, interval);
                else
                    unchecked.push_back({{"name", interval.at("name")},
                                         {"label", interval.at("label")},
                                         {"reason", "it takes two cycles"}});
            }
            ++done;
            stop = stop || signals.take();
        }
    } catch (const Error& error) {
        if (done == 0)
            throw;
        print_report(all, unchecked, done, count, arguments);
        return report({error.exit(), fmt::format("cycle {}: {}", done + 1, error.what())}, false);
    }
    return print_report(all, unchecked, done, count, arguments);
}

} // namespace

Command cycle_command() {
    return {
        "cycle", "Power-cycle a panel with its datasheet's minimum delays",
        concat({{panel_operand,
                 {"--count", "N", "How many power cycles to run (default 10)"},
                 {"--hold", "TIME", "How long the panel stays lit in each cycle (default 500ms)"},
                 force_option},
                lit_panel_options(),
                mode_options()}),
        cycle};
}

} // namespace panelctl
