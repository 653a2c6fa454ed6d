#pragma once

#include "base/fd.hpp"
#include "base/units.hpp"

namespace panelctl {

/// systemd's notification protocol, sd_notify(3). Does nothing outside a unit.
///
/// The protocol is only one datagram, and linking libsystemd would slow every start of the command.
class Notifier {
public:
    Notifier();

    /// Never blocks. `message` is such as "READY=1".
    void send(std::string_view message) const;

    /// Pings the watchdog if that is due, and returns the time of the next ping.
    TimePoint keep_alive(TimePoint now);

private:
    Fd socket_;
    std::string address_;
    Duration ping_interval_{};
    TimePoint next_ping_ = never;
};

} // namespace panelctl
