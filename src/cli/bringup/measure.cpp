#include "cli/commands.hpp"
#include "panel/refresh_fit.hpp"

namespace panelctl {
namespace {

struct Outcome {
    std::string verdict; ///< For scripts.
    std::string explanation;
    Exit exit = Exit::ok;
    std::optional<Mode> suggestion;
};

Outcome judge(const Panel& panel, const Mode& asked, const RefreshFit& fit) {
    if (fit.verdict == RefreshFit::Verdict::inconclusive)
        return {"inconclusive", "The timestamps vary too much for a result. Give more --frames.",
                Exit::failure};

    // Within the tolerance, judge the requested mode: it may sit exactly on a limit.
    const bool delivered = fit.verdict == RefreshFit::Verdict::delivered;
    const Strings problems = violations(panel, delivered ? asked : fit.delivered);
    Outcome outcome{"delivered", "The mode is delivered as asked."};
    if (!delivered)
        outcome = {"not-delivered",
                   fmt::format("The mode is not delivered: the clock is {:+.1f}% off. The driver "
                               "or its PLL has changed it, or sends another mode.",
                               100 * (fit.refresh_hz / asked.refresh_hz() - 1)),
                   Exit::failure, blanking_for(panel, asked, fit.delivered)};
    if (!problems.empty()) {
        outcome.explanation += "\nIt is outside the datasheet:\n  " + join(problems, "\n  ");
        outcome.exit = Exit::outside_datasheet;
    }
    if (!delivered)
        outcome.explanation += "\n" + clock_advice(outcome.suggestion, "tune");
    return outcome;
}

Json figures(double asked, double measured, double uncertainty, const Range& allowed) {
    return {{"asked", rounded(asked)},
            {"measured", rounded(measured, 4)},
            {"uncertainty", rounded(uncertainty, 4)},
            {"allowed", allowed}};
}

Strings row(const char* label, const char* unit, const Json& values, const Range& allowed) {
    return {label, fmt::format("{:.3f} {}", values["asked"].get<double>(), unit),
            fmt::format("{:.3f} +- {:.3f} {}", values["measured"].get<double>(),
                        values["uncertainty"].get<double>(), unit),
            allowed.describe()};
}

Exit measure(const Arguments& arguments) {
    const int frames = arguments.integer("--frames", {3, limits::measured_frames}).value_or(120);
    Client client = connect_to_daemon(arguments);
    const Panel panel = running_panel(client);
    const Json reply = client.ask({{"command", "measure"}, {"frames", frames}});
    const Mode asked = reply.at("mode");
    const std::string display = reply.at("display");

    Json json{{"display", display}, {"vblank", reply.at("source")}, {"mode", asked}};
    Outcome outcome{"not-measured",
                    fmt::format("The real clock was not measured: {} {}. Use an oscilloscope.",
                                display,
                                reply.at("source") == "none"
                                    ? "has no vblank"
                                    : "has only a timer for its vblank, set from the mode")};
    std::string table;
    if (reply.at("source") != "none") {
        std::vector<FrameStamp> stamps;
        for (const Json& vblank : reply.at("vblanks"))
            stamps.push_back({vblank.at(0).get<double>(), vblank.at(1).get<double>() / 1e9});
        const RefreshFit fit = fit_refresh(stamps, asked);
        const Timing timing = panel.kms_timing();
        const double mhz_per_hz = asked.clock_mhz() / asked.refresh_hz();
        json["frames"] = stamps.size();
        json["refresh_hz"] =
            figures(asked.refresh_hz(), fit.refresh_hz, fit.uncertainty_hz, timing.refresh_hz);
        json["clock_mhz"] = figures(asked.clock_mhz(), fit.refresh_hz * mhz_per_hz,
                                    fit.uncertainty_hz * mhz_per_hz, timing.clock_mhz);
        table = columns({{"", "asked", "measured", "allowed"},
                         row("refresh rate", "Hz", json["refresh_hz"], timing.refresh_hz),
                         row("clock", "MHz", json["clock_mhz"], timing.clock_mhz)});
        if (reply.at("source") == "hardware")
            outcome = judge(panel, asked, fit);
    }

    json["verdict"] = outcome.verdict;
    json["explanation"] = outcome.explanation;
    if (outcome.suggestion)
        json["suggested_mode"] = *outcome.suggestion;
    print_either(arguments, json, table + outcome.explanation + '\n');
    return outcome.exit;
}

} // namespace

Command measure_command() {
    return {"measure",
            "Measure the running panel's real refresh rate and pixel clock",
            {running_panel_operand,
             {"--frames", "COUNT", "How many frames to time (default 120)"},
             name_option},
            measure};
}

} // namespace panelctl
