#include "base/log.hpp"
#include "cli/output.hpp"
#include "cli/parser.hpp"

#include <fcntl.h>
#include <unistd.h>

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

Exit run(std::vector<std::string> words) {
    bool json = false;
    try {
        const std::vector groups{run_commands(),     panel_commands(),   picture_commands(),
                                 convert_commands(), bringup_commands(), inspect_commands()};
        Exit exit = Exit::ok;
        if (const auto invocation = parse_command_line(groups, std::move(words))) {
            json = invocation->arguments.json();
            exit = invocation->command->run(invocation->arguments);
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
    // Either would end the process with the panel on. As errors they are reported.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    return static_cast<int>(panelctl::run({argv + 1, argv + argc}));
}
