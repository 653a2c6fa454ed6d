#include "cli/commands.hpp"

namespace panelctl {
namespace {

Exit check(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const Mode mode = requested_mode(panel, arguments);
    const Wiring wiring = wiring_from_flags(arguments);
    const Strings problems = datasheet_problems(panel, mode, wiring);
    const Strings warnings = rate_warnings(panel, mode);
    // First what `up` would refuse about this board even with --force.
    auto errors = arguments.has("--board") ? wiring_errors(panel, wiring) : std::vector<Error>{};
    try {
        duty_range(panel, wiring);
    } catch (const Error& error) {
        errors.push_back(error);
    }
    if (!errors.empty()) // So that one run shows all there is to fix.
        for (const std::string& problem : problems)
            errors.push_back(outside_datasheet("{}", problem));
    throw_if_any(errors);
    const Strings unwired = arguments.has("--board") ? unwired_parts(panel, wiring) : Strings{};
    if (!unwired.empty())
        note("not wired in {}: {}", wiring.origin, join(unwired));
    if (arguments.json()) {
        print_json({{"model", panel.model},
                    {"ok", problems.empty()},
                    {"mode", mode},
                    {"violations", problems},
                    {"unwired", unwired},
                    {"clock_limited", limits_the_clock(panel)},
                    {"warnings", warnings}});
        return problems.empty() ? Exit::ok : Exit::outside_datasheet;
    }
    require_within_datasheet(panel, problems, false);
    const char* verdict = "within its datasheet at";
    if (!limits_the_clock(panel))
        verdict = "the file is valid, but nothing limits the clock. The mode is";
    else if (!warnings.empty())
        verdict = "the file is valid, but a rate that it does not limit is unusual. The mode is";
    fmt::print("{}: {} {}\n", printable(panel.model), verdict, mode.describe());
    return Exit::ok;
}

} // namespace

Command check_command() {
    return {
        "check", "Check a panel file, a mode and a board file, without hardware",
        concat({{panel_operand, {"--board", "FILE", "Check this board file too"}}, mode_options()}),
        check};
}

} // namespace panelctl
