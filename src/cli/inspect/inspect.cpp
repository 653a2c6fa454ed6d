#include "cli/inspect/inspect.hpp"
#include "cli/commands.hpp"
#include "cli/run/lit_panel.hpp"

#include <fmt/chrono.h>

namespace panelctl {
namespace {

DefectList stated_by_flags(const Arguments& arguments) {
    DefectList stated;
    stated.lot = parse_lot(decode_text(arguments.text("--lot").value_or(""), "--lot"));
    if (const auto readings = arguments.text("--luminance"))
        stated.luminance = parse_readings(decode_text(*readings, "--luminance"), "--luminance");
    return stated;
}

void override_with(const DefectList& stated, DefectList& list) {
    if (!stated.lot.empty())
        list.lot = stated.lot;
    if (stated.luminance)
        list.luminance = stated.luminance;
}

/// Checked first, so that an hour's inspection does not end on a wrong path.
void require_report_path(const Arguments& arguments) {
    const auto report = arguments.text("--report");
    if (!report)
        return;
    if (report->empty() || *report == "-")
        throw bad_input("--report needs a file's name, such as report.html");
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

Exit inspect_lit_panel(const Panel& panel, const DefectList& stated, const Arguments& arguments) {
    if (!::isatty(STDIN_FILENO))
        throw bad_input("inspect needs a terminal (over ssh, add -t), or a list: --defects FILE");
    const MarksFile file(panel, daemon_name(arguments).value_or("default") +
                                    (arguments.has("--simulate") ? ".simulated" : ""));
    if (arguments.has("--restart"))
        file.set_aside("abandoned");

    DefectList list = file.load().value_or(DefectList{});
    if (list.screen.empty() && list.defects.empty()) // The panel was never lit in that run.
        list = {};
    if (!stated.lot.empty() && !list.lot.empty() && stated.lot != list.lot)
        throw bad_input("{} holds an unfinished inspection of lot {}. Finish that, or set it aside "
                        "with --restart.",
                        file.path().string(), list.lot);
    override_with(stated, list);

    if (!inspect_in_terminal(panel, arguments, file, list))
        throw failure("the inspection is unfinished. Its marks are in {}; run inspect again to "
                      "resume.",
                      file.path().string());
    const Exit exit = conclude(panel, list, arguments);
    flush_output();
    file.set_aside("finished"); // Last, so that a report that fails can be tried again.
    return exit;
}

Exit inspect(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    if (panel.inspection.tables.empty())
        throw bad_input("{} has no [inspection] table. See panelctl-inspect(1) for how to add one.",
                        panel.origin);
    const DefectList stated = stated_by_flags(arguments);
    require_report_path(arguments);

    const auto file = arguments.text("--defects");
    if (!file)
        return inspect_lit_panel(panel, stated, arguments);
    DefectList list = parse_defect_list(read_text(*file), display_name(*file), panel);
    override_with(stated, list);
    return conclude(panel, list, arguments);
}

} // namespace

Command inspect_command() {
    const Options options{
        panel_operand,
        {"--defects", "FILE",
         "Judge this CSV list of defects, without hardware; - is standard input"},
        {"--lot", "TEXT", "The lot number, for the report"},
        {"--luminance", "A,B,C,D,E", "Five luminance readings in cd/m2. The third is the centre"},
        {"--report", "FILE", "Write the result as a printable HTML page"},
        {"--restart", nullptr, "Set an unfinished inspection aside, and start a new one"},
    };
    return {"inspect", "Accept or reject a panel by its datasheet's inspection rules",
            concat({options, lit_panel_options()}), inspect};
}

} // namespace panelctl
