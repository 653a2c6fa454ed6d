#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/inspect/print.hpp"
#include "inspection/report.hpp"
#include "panel/catalog.hpp"

#include <fmt/chrono.h>

namespace panelctl {
namespace {

/// What the flags say of the panel. It overrides what a file says.
DefectList stated_by_flags(const Arguments& arguments) {
    DefectList stated;
    stated.lot = parse_lot(decode_text(arguments.text("--lot").value_or(""), "--lot"));
    if (const auto readings = arguments.text("--luminance"))
        stated.luminance = parse_readings(decode_text(*readings, "--luminance"), "--luminance");
    return stated;
}

/// Checked first, so that an hour's inspection does not end on a wrong path.
void require_report_path(const Arguments& arguments) {
    const auto report = arguments.text("--report");
    if (!report)
        return;
    if (report->empty() || *report == "-")
        throw bad_input("--report needs a file's name, such as report.html");
    std::error_code ignored;
    if (std::filesystem::equivalent(*report, arguments.text("--defects").value_or(""), ignored))
        throw bad_input("--report {} would overwrite the defect list", *report);
    require_writable(*report);
}

Exit conclude(const Panel& panel, const DefectList& list, const Arguments& arguments) {
    const Verdict verdict = judge(panel, list);
    if (const auto report = arguments.text("--report")) {
        const std::string now =
            fmt::format("{:%Y-%m-%d at %H:%M} UTC", fmt::gmtime(std::time(nullptr)));
        write_atomically(*report, html_report(panel, list, verdict, now));
    }
    print_verdict(panel, list, verdict, arguments.json());
    return verdict.ok() ? Exit::ok : Exit::outside_datasheet;
}

Exit inspect(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    if (panel.inspection.tables.empty())
        throw bad_input("{} has no [inspection] part. See panelctl-inspect(1) for how to add one.",
                        panel.origin);
    const DefectList stated = stated_by_flags(arguments);
    require_report_path(arguments);

    const Path file = arguments.required("--defects");
    DefectList list = parse_defect_list(read_text(file), display_name(file), panel);
    list.lot = stated.lot.empty() ? list.lot : stated.lot;
    list.luminance = stated.luminance ? stated.luminance : list.luminance;
    return conclude(panel, list, arguments);
}

} // namespace

CommandGroup inspect_commands() {
    const Options options{
        panel_operand,
        {"--defects", "FILE", "Judge this CSV list, with no hardware; - is standard input"},
        {"--lot", "TEXT", "The lot number, for the report"},
        {"--luminance", "A,B,C,D,E", "Five brightness readings in cd/m2, the centre's third"},
        {"--report", "FILE", "Write a printable HTML page"},
    };
    return {
        "Sign off a panel",
        {{"inspect", "Accept or reject a panel by its datasheet's inspection", options, inspect}}};
}

} // namespace panelctl
