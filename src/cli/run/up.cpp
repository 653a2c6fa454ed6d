#include "cli/commands.hpp"
#include "daemon/daemon.hpp"
#include "daemon/requests.hpp"

namespace panelctl {
namespace {

std::optional<Path> output_file(const Arguments& arguments, std::string_view flag) {
    const auto path = arguments.text(flag);
    if (path)
        require_writable(*path);
    return path;
}

Panel panel_to_run(const Arguments& arguments, DeviceWait& device_wait) {
    if (const auto name = arguments.text("PANEL"))
        return load_panel(*name);
    if (arguments.has("--simulate"))
        throw bad_input(
            "up: PANEL is required with --simulate, since no kernel describes the panel");
    return panel_from_kernel(requested_wiring(arguments), device_wait);
}

Settings read_settings(const Arguments& arguments) {
    DeviceWait device_wait(arguments.duration("--wait").value_or(Duration(0)));
    const Panel panel = panel_to_run(arguments, device_wait);
    Settings settings = daemon_settings(panel, arguments, device_wait);
    if (const auto name = arguments.text("--pattern"))
        settings.pattern = load_pattern(*name, panel.width(), panel.height(), arguments,
                                        mounting_of(panel, settings.wiring));
    if (const auto text = arguments.text("--brightness")) {
        const LevelChange level = LevelChange::parse(*text);
        if (level.kind == LevelChange::Kind::absolute)
            settings.brightness = level.percent;
        else if (level.kind != LevelChange::Kind::last_lit)
            throw bad_input("--brightness: \"{}\" is a change of level. Give the level itself.",
                            *text);
    }
    settings.handover = arguments.has("--handover");
    settings.duration = arguments.duration("--for");
    settings.saver = arguments.duration("--saver", std::chrono::milliseconds(50));
    settings.snapshot = output_file(arguments, "--snapshot");
    settings.trace = output_file(arguments, "--trace");
    if (settings.trace)
        trace_writer_for(*settings.trace);
    return settings;
}

Exit up(const Arguments& arguments) {
    const Settings settings = read_settings(arguments);
    const auto announce = [&](const Json& status) {
        print_either(arguments, status, printable(status_line(status)) + '\n');
        std::fflush(stdout); // A failure here must not end the run. It is reported afterwards.
    };
    const bool detach = arguments.has("--detach");
    arguments.warn_of_unread(); // Now, and not when the panel goes off.
    if (detach) {
        announce(launch_daemon(settings, false).status);
    } else {
        Instance instance(settings.name, settings.simulate);
        run_daemon(settings, instance, announce);
    }
    return Exit::ok;
}

} // namespace

Command up_command() {
    const Options own{
        {"--brightness", "PERCENT",
         "The backlight level. Default: the saved level, or else the board file's"},
        {"--pattern", "NAME", "A pattern, a colour or a PNG file (default card)"},
        fit_option,
        {"--saver", "TIME", "Switch to the next pattern after TIME, to prevent image retention"},
        {"--for", "TIME", "Power down after the panel has been lit for TIME"},
        {"--detach", nullptr, "Return once the panel is lit, and leave the daemon running"},
        {"--handover", nullptr, "Release the display to applications once the panel is lit"},
        {"--wait", "TIME", "Wait up to TIME for late devices, and for a boot splash to exit"},
        {"--snapshot", "FILE.png", "Save the picture that was scanned out"},
        {"--trace", "FILE", "Save the power sequence as .vcd, .svg or .json"},
        simulate_option,
        name_option,
        force_option,
    };
    return {"up", "Power a panel up, and keep running as its daemon",
            concat({{{"[PANEL]", nullptr,
                      "A short name, a part number or a path. Default: the panel that the kernel "
                      "describes"}},
                    board_options(),
                    own,
                    mode_options()}),
            up};
}

} // namespace panelctl
