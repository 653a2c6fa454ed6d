#include "base/log.hpp"
#include "cli/board_flags.hpp"
#include "cli/commands.hpp"
#include "cli/convert/export_board.hpp"
#include "cli/mode_flags.hpp"
#include "cli/output.hpp"
#include "panel/catalog.hpp"
#include "panel/json.hpp"

#include <nlohmann/json.hpp>
#include <unistd.h>

namespace panelctl {
namespace {

Wiring wiring_for(const Panel& panel, const Arguments& arguments) {
    Wiring wiring = requested_wiring(arguments);
    if (const auto mapping = arguments.text("--mapping")) {
        if (panel.link.type != Link::Type::lvds)
            throw bad_input("--mapping: {} is not an LVDS panel", panel.model);
        if (!contains(lvds_mappings(), lower(*mapping)))
            throw bad_input("--mapping: unknown mapping \"{}\". {}", *mapping,
                            suggest(*mapping, lvds_mappings()));
        wiring.display.mapping = lower(*mapping);
    }
    require_fit(panel, wiring);
    return wiring;
}

std::string hex_dump(std::string_view bytes) {
    std::string text;
    for (std::size_t i = 0; i < bytes.size(); ++i)
        text += fmt::format("{:02x}{}", static_cast<unsigned char>(bytes[i]),
                            i % 16 == 15 ? '\n' : ' ');
    return text;
}

Exit export_timing(const Arguments& arguments) {
    if (!arguments.has("--format"))
        throw bad_input("--format is required. Choose from: {}.", join(export_formats()));
    const std::string format = lower(arguments.required("--format"));
    const Panel panel = load_panel(arguments.required("PANEL"));
    const Wiring wiring = wiring_for(panel, arguments);
    const ExportRequest request{panel, requested_mode(panel, arguments),
                                export_board(panel, wiring, arguments), arguments.has("--force")};
    // A board without a PWM has no frequency to get wrong.
    Panel rules = panel;
    if (!request.board.pwm)
        rules.backlight = {};
    const Strings problems = datasheet_problems(rules, request.mode, wiring);
    require_within_datasheet(panel, problems, request.force);

    const Export out = export_panel(request, format);
    if (problems.empty()) // The format may have moved the clock.
        require_within_datasheet(panel, violations(panel, out.mode), request.force);
    for (const std::string& warning : out.warnings)
        warn("{}", warning);
    if (!out.not_carried.empty())
        note("{} cannot carry these rules of the datasheet:\n  {}", format,
             join(out.not_carried, "\n  "));

    const std::string readable = out.binary ? hex_dump(out.content) : out.content;
    const bool to_terminal = !arguments.has("--output") && ::isatty(STDOUT_FILENO) != 0;
    deliver(arguments, to_terminal ? readable : out.content);
    if (arguments.json())
        print_json({{"format", format},
                    {"mode", out.mode},
                    {"text", readable},
                    {"warnings", out.warnings},
                    {"not_carried", out.not_carried}});
    return Exit::ok;
}

} // namespace

Command export_command() {
    return {"export", "Write a panel as a device tree, a driver entry, a modeline or an EDID",
            concat({{panel_operand,
                     {"-f,--format", "FORMAT",
                      "dts, overlay, panel-simple, rpi, modeline, kmstest, fbset or edid"},
                     output_option,
                     board_option,
                     pwm_frequency_option,
                     {"--mapping", "MAPPING", "The LVDS mapping that the board sends"}},
                    tree_options(),
                    mode_options(),
                    {force_option}}),
            export_timing};
}

} // namespace panelctl
