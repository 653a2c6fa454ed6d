#pragma once

#include "base/fd.hpp"
#include "base/file.hpp"

namespace panelctl {

/// Watches nodes under /dev, to notice a device that is unbound or unplugged. The open descriptor
/// of a DRM card or a GPIO line does not report that.
class DeviceWatch {
public:
    explicit DeviceWatch(const std::vector<Path>& nodes);

    int fd() const { return inotify_.get(); }

    /// Call when fd() is readable. Returns the nodes that have vanished since the last call.
    std::vector<Path> take_gone();

private:
    Fd inotify_;
    std::vector<std::pair<Path, Fd>> nodes_;
};

} // namespace panelctl
