#include "base/log.hpp"
#include "cli/board_flags.hpp"
#include "cli/commands.hpp"
#include "cli/mode_flags.hpp"
#include "cli/output.hpp"
#include "panel/catalog.hpp"
#include "panel/json.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {
namespace {

/// Throws if `up` would refuse this board even with --force. The error lists the mode's and the
/// board's `problems` too, so that one run shows all that there is to fix.
void require_usable_board(const Panel& panel, const Wiring& wiring, const Strings& problems,
                          bool has_board_file) {
    std::vector<Error> errors =
        has_board_file ? wiring_errors(panel, wiring) : std::vector<Error>{};
    try {
        duty_range(panel, wiring);
    } catch (const Error& error) {
        errors.push_back(error);
    }
    if (!errors.empty())
        for (const std::string& problem : problems)
            errors.push_back(outside_datasheet("{}", problem));
    throw_if_any(errors);
}

Exit check(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const Mode mode = requested_mode(panel, arguments);
    const Wiring wiring = wiring_from_flags(arguments);
    const Strings problems = datasheet_problems(panel, mode, wiring);
    const Strings warnings = rate_warnings(panel, mode);
    require_usable_board(panel, wiring, problems, arguments.has("--board"));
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
    const char* verdict =
        !limits_the_clock(panel)
            ? "the file is valid, but nothing limits the clock, so it is not checked"
        : warnings.empty() ? "within its datasheet"
                           : "the file is valid, but has no limit to check each rate against";
    fmt::print("{}: {} at {}\n", printable(panel.model), verdict, mode.describe());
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
