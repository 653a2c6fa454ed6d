#include "daemon/device_watch.hpp"

#include <fcntl.h>
#include <sys/inotify.h>
#include <sys/stat.h>

#include <array>
#include <set>

namespace panelctl {

DeviceWatch::DeviceWatch(const std::vector<Path>& nodes)
    : inotify_(nodes.empty() ? -1 : ::inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {
    for (const Path& node : std::set(nodes.begin(), nodes.end())) {
        // Unlinking a node changes its link count, which is an attribute. O_PATH opens no device.
        if (::inotify_add_watch(inotify_.get(), node.c_str(), IN_ATTRIB) < 0)
            warn("cannot watch {}: {}. If it goes away, that will show only at its next use.",
                 node.string(), std::strerror(errno));
        nodes_.emplace_back(node, Fd(::open(node.c_str(), O_PATH | O_CLOEXEC)));
    }
}

std::vector<Path> DeviceWatch::take_gone() {
    for (std::array<char, 1024> events; ::read(inotify_.get(), events.data(), events.size()) > 0;) {
    }
    std::vector<Path> gone;
    for (auto& [path, fd] : nodes_) {
        if (struct stat status{}; ::fstat(fd.get(), &status) == 0 && status.st_nlink == 0) {
            gone.push_back(path);
            fd = Fd();
        }
    }
    return gone;
}

} // namespace panelctl
