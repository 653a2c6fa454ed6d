#pragma once

#include "base/fd.hpp"
#include "base/file.hpp"

namespace panelctl {

/// The folders in which a daemon may have its socket, the system's first.
std::vector<Path> runtime_folders();

/// Holds a daemon's name: the lock file NAME.lock, and the listening socket NAME.sock.
class Instance {
public:
    /// Throws if another daemon has the name, and says which. Waits for one that is exiting.
    Instance(const std::string& name, bool simulate);
    Instance(const Instance&) = delete;
    ~Instance() { close(); }

    /// Writes `who` into the lock file, so that a second `up` can say which daemon is running.
    void write_owner(std::string_view who);

    /// Removes the socket and frees the name.
    void close();

    /// For the parent of a forked daemon: closes its own descriptors, and leaves the socket file.
    void leave_to_child();

    /// For the guard process: closes the socket, so that no client waits on it, and keeps the lock.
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
