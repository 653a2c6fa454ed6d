#include "daemon/instance.hpp"

#include "daemon/unix_socket.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cctype>
#include <thread>

namespace panelctl {
namespace {

using namespace std::chrono_literals;

/// Anyone may have made a folder of that name under /tmp.
bool is_ours_or_absent(const Path& folder) {
    struct stat status {};
    return ::lstat(folder.c_str(), &status) != 0 ||
           (S_ISDIR(status.st_mode) && status.st_uid == ::geteuid());
}

/// Root uses the system's folder for real hardware. Every other run uses the user's folder.
Path choose_folder(bool simulate) {
    const std::vector<Path> folders = runtime_folders();
    const bool system = !simulate && ::geteuid() == 0;
    if (!system && folders.size() == 1 && !environment("PANELCTL_RUNTIME_DIR"))
        throw failure("the runtime folder belongs to another user. Set PANELCTL_RUNTIME_DIR.");
    const Path& folder = system ? folders.front() : folders.back();
    create_folder(folder, "Set PANELCTL_RUNTIME_DIR to a writable folder.");
    return std::filesystem::absolute(folder);
}

} // namespace

std::vector<Path> runtime_folders() {
    if (const auto folder = environment("PANELCTL_RUNTIME_DIR"))
        return {*folder};
    const Path session = environment("XDG_RUNTIME_DIR").value_or("");
    const Path own = ::access(session.c_str(), W_OK) == 0
                         ? session / "panelctl"
                         : Path(fmt::format("/tmp/panelctl-{}", ::geteuid()));
    std::vector<Path> folders{"/run/panelctl"};
    if (is_ours_or_absent(own))
        folders.push_back(own);
    return folders;
}

void require_valid_name(std::string_view name) {
    if (name.empty() || name.size() > 40 || name[0] == '.' || !is_alphanumeric(name, "-_."))
        throw bad_input(
            "--name: \"{}\" is not a valid name. Use up to 40 letters, digits, - and _.", name);
}

Instance::Instance(const std::string& name, bool simulate)
    : folder_(choose_folder(simulate)), socket_path_(folder_ / (name + ".sock")) {
    const Path lock_path = folder_ / (name + ".lock");
    Fd lock(::open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600));
    if (!lock)
        throw os_failure(errno, "cannot create {}", lock_path.string());

    const auto give_up = std::chrono::steady_clock::now() + 10s;
    while (::flock(lock.get(), LOCK_EX | LOCK_NB) != 0) {
        if (connect_to(socket_path_) || std::chrono::steady_clock::now() > give_up)
            throw failure("already running: {}. Stop it with `panelctl down`, or give a second "
                          "panel another --name.",
                          read_attribute(lock_path).value_or(name));
        std::this_thread::sleep_for(10ms);
    }
    ::unlink(socket_path_.c_str()); // We hold the lock, so any socket there is stale.
    listener_ = listen_on(socket_path_);
    lock_ = std::move(lock);
}

void Instance::write_owner(std::string_view who) {
    // If this fails, a second `up` only prints less detail.
    if (::ftruncate(lock_.get(), 0) == 0) [[maybe_unused]]
        const auto written = ::pwrite(lock_.get(), who.data(), who.size(), 0);
}

void Instance::close() {
    if (lock_)
        ::unlink(socket_path_.c_str());
    leave_to_child();
}

void Instance::leave_to_child() {
    stop_listening();
    lock_ = Fd();
}

} // namespace panelctl
