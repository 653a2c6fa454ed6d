#include "base/log.hpp"
#include "bringup/board_template.hpp"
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
    Wiring wiring = with_mapping_flag(requested_wiring(arguments), panel, arguments);
    // No export sends the panel's commands, so none needs the bus for them.
    Panel unsent = panel;
    for (Steps* steps : {&unsent.sequence.up, &unsent.sequence.down})
        std::erase_if(*steps, [](const Step& step) { return step.kind == Step::Kind::send; });
    require_fit(unsent, wiring);
    return wiring;
}

std::string hex_dump(std::string_view bytes) {
    std::string text;
    for (std::size_t i = 0; i < bytes.size(); ++i)
        text += fmt::format("{:02x}{}", static_cast<unsigned char>(bytes[i]),
                            i % 16 == 15 ? '\n' : ' ');
    return text;
}

bool is_tree_format(std::string_view format) {
    return contains({"dts", "overlay", "dtb"}, format);
}

/// Refuses the flags that make no sense together, before anything is read or written.
void check_flags(const std::string& format, const Arguments& arguments) {
    if (arguments.has("--tree") && contains(export_formats(), format) && !is_tree_format(format))
        throw bad_input("--tree is for dts, overlay and dtb, not for {}", format);
    if (arguments.has("--take-lines") && !arguments.has("--tree"))
        throw bad_input("--take-lines needs the tree to take them from").advise("Give --tree.");
    if (arguments.text("--take-lines") == "-")
        throw bad_input(
            "--take-lines needs a file's name, since the changes go to standard output");
    if (format == "dtb" && arguments.text("--output").value_or("-") == "-")
        throw bad_input("dtb needs --output, since the changes go to standard output");
}

Exit export_timing(const Arguments& arguments) {
    if (!arguments.has("--format"))
        throw bad_input("--format is required. Choose from: {}.", join(export_formats()));
    const std::string format = lower(arguments.required("--format"));
    check_flags(format, arguments);
    const Panel panel = load_panel(arguments.required("PANEL"));
    const Wiring wiring = wiring_for(panel, arguments);
    const auto tree_file = arguments.text("--tree");
    const auto tree = tree_file ? std::make_unique<DeviceTree>(read_tree(*tree_file)) : nullptr;
    const auto board_file = arguments.text("--take-lines");
    if (board_file)
        require_writable(*board_file);
    const Arguments none; // The other formats name no nodes.
    const Arguments& node_flags = is_tree_format(format) ? arguments : none;
    const ExportRequest request{panel,
                                requested_mode(panel, arguments),
                                export_board(panel, wiring, tree.get(), node_flags),
                                arguments.has("--force"),
                                tree.get(),
                                board_file.has_value()};
    // A board without a PWM has no frequency to get wrong.
    Panel rules = panel;
    if (!request.board.pwm && !(tree && request.board.pwm_hz_stated))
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

    const std::string readable = !out.binary           ? out.content
                                 : out.changes.empty() ? hex_dump(out.content)
                                                       : out.changes;
    const bool to_terminal = !arguments.has("--output") && ::isatty(STDOUT_FILENO) != 0;
    deliver(arguments, to_terminal ? readable : out.content);
    Json json{{"format", format},
              {"mode", out.mode},
              {"text", readable},
              {"warnings", out.warnings},
              {"not_carried", out.not_carried}};
    if (board_file) {
        const std::string text = board_template(with_taken_lines(wiring, out));
        write_atomically(*board_file, text);
        json["board_file"] = text;
    }
    if (arguments.json())
        print_json(json);
    else
        fmt::print("{}", out.changes);
    return Exit::ok;
}

} // namespace

Command export_command() {
    return {
        "export", "Write a panel as a device tree, a driver entry, a modeline or an EDID",
        concat({{panel_operand,
                 {"-f,--format", "FORMAT",
                  "dts, overlay, dtb, panel-simple, rpi, modeline, kmstest, fbset or edid"},
                 output_option,
                 {"--tree", "FILE", "The board's device tree, to fit the panel into"},
                 {"--take-lines", "FILE", "Free its lines for panelctl, and write that board file"},
                 board_option,
                 pwm_frequency_option,
                 {"--mapping", "MAPPING", "The LVDS mapping that the board sends"}},
                tree_options(),
                mode_options(),
                {force_option}}),
        export_timing};
}

} // namespace panelctl
