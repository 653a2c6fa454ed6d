#include "cli/commands.hpp"

#include <fcntl.h>

#include <csignal>

namespace panelctl {
namespace {

/// With a standard stream closed, the next descriptor opened would take its number, and our
/// messages would go to a PWM or a socket. A read-only stand-in keeps writes failing.
void reserve_standard_streams() {
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; ++fd)
        if (::fcntl(fd, F_GETFD) < 0)
            ::open("/dev/null", O_RDONLY);
}

std::vector<CommandGroup> command_groups() {
    return {
        {"Run a panel",
         {up_command(), down_command(), off_command(), on_command(), status_command(),
          backlight_command(), pattern_command(), release_command(), reclaim_command()}},
        {"Read panel files", {list_command(), show_command(), check_command()}},
        {"Draw patterns", {render_command(), bench_command()}},
        {"Convert timings", {import_command(), export_command()}},
        {"Bring up a board",
         {probe_command(), tune_command(), measure_command(), cycle_command(), send_command(),
          pin_command()}},
        {"Inspect a panel", {inspect_command()}},
    };
}

Exit run(Strings words) {
    // A guess until the command line is parsed, so that a parse error can be JSON too.
    bool json = contains(words, "--json");
    try {
        const std::vector<CommandGroup> groups = command_groups();
        Exit exit = Exit::ok;
        Arguments arguments;
        if (const Command* command = parse_command_line(groups, std::move(words), arguments)) {
            json = arguments.json();
            exit = command->run(arguments);
            arguments.warn_of_unread();
        }
        flush_output();
        return exit;
    } catch (const Error& error) {
        return report(error, json);
    } catch (const std::bad_alloc&) {
        return report(failure("out of memory"), json);
    } catch (const std::exception& error) {
        return report(failure("{}", error.what()), json);
    }
}

} // namespace
} // namespace panelctl

int main(int argc, char** argv) {
    panelctl::reserve_standard_streams();
    // Either signal would end the process with the panel on. Ignored, they become write errors.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    return static_cast<int>(panelctl::run({argv + 1, argv + argc}));
}
