#pragma once

#include "base/fd.hpp"
#include "base/file.hpp"

namespace panelctl {

/// The folders in which a daemon may have its socket, the system's first.
std::vector<Path> runtime_folders();

/// The right to be the daemon of one name: a lock, and the listening socket.
class Instance {
public:
    /// Throws, naming who runs, if the name is taken. Waits for a daemon that is on its way out.
    Instance(const std::string& name, bool simulate);
    Instance(const Instance&) = delete;
    ~Instance() { close(); }

    /// Leaves `who` for a second `up` to report.
    void sign(std::string_view who);

    /// Removes the socket and frees the name.
    void close();

    /// For a process that has forked the daemon: lets go, and leaves the socket in place.
    void disown();

    /// For the guard, which keeps the name taken but must not keep clients waiting.
    void stop_listening() { listener_ = Fd(); }

    int listener() const { return listener_.get(); }
    const Path& folder() const { return folder_; }
    const Path& socket_path() const { return socket_path_; }

private:
    Path folder_;
    Path socket_path_;
    Fd lock_;
    Fd listener_;
};

/// Throws bad input unless `name` can be part of a file's name.
void require_valid_name(std::string_view name);

} // namespace panelctl
