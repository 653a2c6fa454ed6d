#pragma once

#include "base/fd.hpp"
#include "base/file.hpp"

namespace panelctl {

/// Tells when a device is unbound or unplugged. Neither a card's descriptor nor a line's does.
class DeviceWatch {
public:
    explicit DeviceWatch(const std::vector<Path>& nodes);

    int fd() const { return inotify_.get(); }

    /// Call when fd() is readable. Gives each node that has gone once.
    std::vector<Path> take_gone();

private:
    Fd inotify_;
    std::vector<std::pair<Path, Fd>> nodes_;
};

} // namespace panelctl
