// Whatever a client sends, the daemon answers in JSON and never gives a forbidden duty.

#include "daemon/requests.hpp"
#include "board/sim/board.hpp"
#include "panel/panel_file.hpp"
#include "panel/solver.hpp"

#include <nlohmann/json.hpp>
#include <sys/socket.h>

#include <array>
#include <cstdlib>

using namespace panelctl;

namespace {

constexpr const char* tiny_panel = R"(
format = 1
model = "tiny"
backlight.duty_percent.min = 50
[timing]
clock_mhz = { min = 0.1, typ = 0.1, max = 1 }
h_active = 16
h_total = { typ = 40 }
v_active = 16
v_total = { typ = 40 }
)";

/// A socket that exists only as a descriptor: the kernel picks it an abstract name.
struct Listener {
    Fd fd{::socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0)};
    sockaddr_storage address{.ss_family = AF_UNIX};
    socklen_t size = sizeof address;

    Listener() {
        if (::bind(fd.get(), name(), sizeof address.ss_family) || ::listen(fd.get(), 1) ||
            ::getsockname(fd.get(), name(), &size))
            std::abort();
    }
    sockaddr* name() { return reinterpret_cast<sockaddr*>(&address); }
};

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Panel panel = parse_panel(tiny_panel, "tiny");
    static const Settings settings{panel, typical_mode(panel), bench_wiring(panel, {}),
                                   parse_pattern("red")};
    static Listener listener;

    const Simulation simulation{.paced = false,
                                .on_change = [](const std::string& part, double value) {
                                    if (part == "pwm" && value != 0 && value < 50)
                                        std::abort();
                                }};
    Board board = simulated_board(simulation, panel, settings.wiring, settings.mode);
    static const Plan plan(panel, settings.wiring);
    Progress progress;
    Session session(settings, plan, board, progress, 100);
    session.power_on();

    Server server(listener.fd.get(), std::size_t{4} * 16 * 16);
    const Fd client(::socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0));
    if (::connect(client.get(), listener.name(), listener.size) != 0)
        std::abort();
    ::send(client.get(), data, size, 0);
    ::shutdown(client.get(), SHUT_WR);

    for (int round = 0; round < 60; ++round) {
        const TimePoint due = session.advance();
        server.send_ready_replies();
        std::vector<pollfd> fds;
        server.add_poll_fds(fds);
        if (round > 0 && fds.size() == 1)
            break;
        board.clock->wait(fds, due == never ? board.clock->now() : due);
        server.serve(
            fds.data(),
            [&](const Json& request, std::string_view picture) {
                return handle_request(session, request, picture);
            },
            [&] { session.advance(); });
    }

    std::array<char, 6> start{};
    if (::recv(client.get(), start.data(), start.size(), 0) > 0 &&
        std::string_view(start.data(), start.size()) != R"({"ok":)")
        std::abort();
    return 0;
}
