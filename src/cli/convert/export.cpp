#include "bringup/inventory.hpp"
#include "cli/commands.hpp"
#include "fit/fit.hpp"
#include "formats/export/writers.hpp"

namespace panelctl {
namespace {

/// The flags that name nodes of the user's device tree.
Options tree_options() {
    return {
        {"--endpoint", "NODE[,NODE]",
         "The panel to replace or the output to use, by path or label"},
        {"--vdd-gpio", "CHIP:OFFSET", "The GPIO line that switches VDD"},
        {"--transmitter-gpio", "CHIP:OFFSET",
         "The line that switches the LVDS transmitter's supply"},
        {"--enable-gpio", "CHIP:OFFSET", "The panel's enable line"},
        {"--blen-gpio", "CHIP:OFFSET", "The backlight enable line"},
        {"--lamp-gpio", "CHIP:OFFSET", "The line that switches the backlight's supply"},
        {"--pwm-node", "CHIP:CHANNEL", "The backlight's PWM"},
    };
}

NodeFlags node_flags(const Arguments& arguments) {
    NodeFlags flags;
    for (const Option& option : tree_options())
        if (const auto value = arguments.text(option.name))
            flags[option.name] = *value;
    return flags;
}

Wiring wiring_for(const Panel& panel, const Arguments& arguments) {
    Wiring wiring = with_mapping_flag(requested_wiring(arguments), panel, arguments);
    // No export sends the panel's commands, so none needs the bus for them.
    Panel unsent = panel;
    for (Steps* steps : {&unsent.sequence.up, &unsent.sequence.down})
        std::erase_if(*steps, [](const Step& step) { return step.kind == Step::Kind::send; });
    throw_if_any(wiring_errors(unsent, wiring));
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
        throw bad_input("--take-lines needs a device tree to take the lines from")
            .advise("Give --tree.");
    if (arguments.text("--take-lines") == "-")
        throw bad_input(
            "--take-lines needs a file's name, since the changes go to standard output");
    if (format == "dtb" && arguments.text("--output").value_or("-") == "-")
        throw bad_input("dtb needs --output, since the changes go to standard output");
}

/// Prints the warnings, and returns what --json has of every export. Throws if `kernel` lacks a
/// driver that the export needs.
Json report_export(const Export& out, const Kernel* kernel, const std::string& format,
                   const std::string& text) {
    for (const std::string& compatible : out.compatibles)
        if (kernel)
            kernel->require(compatible, "the new tree");
    for (const std::string& warning : out.warnings)
        warn("{}", warning);
    if (!out.compatibles.empty())
        note("the kernel needs {}. {}", join(out.needs()),
             kernel ? kernel->name() + " has all of them" : "Check that with --kernel");
    if (!out.not_carried.empty())
        note("{} cannot express these datasheet rules:\n  {}", format,
             join(out.not_carried, "\n  "));
    return {{"format", format},     {"mode", out.mode},         {"text", text},
            {"needs", out.needs()}, {"warnings", out.warnings}, {"not_carried", out.not_carried}};
}

Json export_alone(const ExportRequest& request, const Kernel* kernel, const std::string& format,
                  bool was_within, const Arguments& arguments) {
    const Export out = export_panel(request, format);
    if (was_within) // The format may have moved the clock.
        require_within_datasheet(request.panel, violations(request.panel, out.mode), request.force);
    const std::string readable = out.binary ? hex_dump(out.content) : out.content;
    Json json = report_export(out, kernel, format, readable);
    const bool to_terminal = !arguments.has("--output") && ::isatty(STDOUT_FILENO) != 0;
    deliver(arguments, to_terminal ? readable : out.content);
    return json;
}

Json export_fitted(const ExportRequest& request, DeviceTree& tree, const Kernel* kernel,
                   const Wiring& wiring, const std::string& format, const Arguments& arguments) {
    require_lvds_or_parallel(request.panel, format);
    if (format == "dtb")
        tree.require_whole();
    const auto board_file = arguments.text("--take-lines");
    const Fit fit = fit_panel(
        {request, tree, PartReader(tree), kernel, format == "overlay", board_file.has_value()});
    const std::string& changes = fit.source.content;
    const std::string board_text =
        board_file ? updated_board_file(*board_file,
                                        board_template(fitted_wiring(request.panel, wiring, fit)))
                   : "";
    if (format == "dtb")
        amend_tree(tree, {"the changes", changes});

    Json json = report_export(fit.source, kernel, format, changes);
    deliver(arguments, format == "dtb" ? write_tree_blob(tree) : changes);
    if (board_file) {
        write_atomically(*board_file, board_text);
        json["board_file"] = board_text;
    }
    if (format == "dtb" && !arguments.json())
        fmt::print("{}", changes);
    return json;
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
    const auto kernel_path = is_tree_format(format) ? arguments.text("--kernel") : std::nullopt;
    const auto kernel =
        kernel_path ? std::make_unique<Kernel>(Kernel::read(*kernel_path)) : nullptr;
    const NodeFlags flags = is_tree_format(format) ? node_flags(arguments) : NodeFlags{};
    const ExportRequest request{panel, requested_mode(panel, arguments),
                                export_board(panel, wiring, tree.get(), flags),
                                arguments.has("--force")};
    // A board without a PWM has no frequency to get wrong.
    Panel rules = panel;
    if (!request.board.pwm && !(tree && request.board.pwm_hz_stated))
        rules.backlight = {};
    const Strings problems = datasheet_problems(rules, request.mode, wiring);
    require_within_datasheet(panel, problems, request.force);

    const Json json =
        tree && is_tree_format(format)
            ? export_fitted(request, *tree, kernel.get(), wiring, format, arguments)
            : export_alone(request, kernel.get(), format, problems.empty(), arguments);
    if (arguments.json())
        print_json(json);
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
                 {"--tree", "FILE", "Put the panel into this device tree (.dtb, .dts or folder)"},
                 {"--kernel", "PATH", "Use only the drivers in this kernel config or root folder"},
                 {"--take-lines", "FILE",
                  "Give the panel's GPIO lines and PWM to panelctl, and write this board file"},
                 board_option,
                 pwm_frequency_option,
                 {"--mapping", "MAPPING", "The LVDS mapping that the board sends"}},
                tree_options(),
                mode_options(),
                {force_option}}),
        export_timing};
}

} // namespace panelctl
