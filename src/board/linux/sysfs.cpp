#include "board/linux/sysfs.hpp"

#include "base/units.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <thread>

namespace panelctl {

using namespace std::chrono_literals;

std::string link_name(const Path& link) {
    std::error_code ignored;
    return std::filesystem::read_symlink(link, ignored).filename();
}

std::string tree_path_of(const Path& device) {
    constexpr std::string_view root = "/devicetree/base";
    std::error_code ignored;
    const std::string target = std::filesystem::read_symlink(device / "of_node", ignored);
    const std::size_t at = target.find(root);
    return at == std::string::npos ? "" : target.substr(at + root.size());
}

std::optional<std::int64_t> read_count(const Path& attribute) {
    return to_number(read_attribute(attribute).value_or(""));
}

Error cannot_open(const Path& path, int code) {
    const char* fix = code == EACCES ? "Run as root, or join the groups video and panelctl-hw."
                      : code == EROFS
                          ? "/sys must be writable, so do not set ProtectKernelTunables."
                          : "";
    return os_failure(code, "cannot open {}", path.string()).advise("{}", fix);
}

void require_access(const Path& path) {
    if (::access(path.c_str(), R_OK | W_OK) == 0)
        return;
    if (errno == ENOENT)
        throw DeviceMissing(cannot_open(path, errno));
    throw cannot_open(path, errno);
}

bool names_device(std::string_view wanted, std::string_view name) {
    std::error_code ignored;
    if (wanted.starts_with('/'))
        return std::filesystem::canonical(wanted, ignored).filename() == name;
    return equal_ignoring_case(wanted, name) ||
           wanted == name.substr(name.find_last_not_of("0123456789") + 1);
}

bool names_chip(std::string_view wanted, std::string_view name, std::string_view label,
                const Path& device) {
    if (names_device(wanted, name) || equal_ignoring_case(wanted, label))
        return true;
    const std::string node = tree_path_of(device);
    return !node.empty() && (equal_ignoring_case(wanted, node) ||
                             equal_ignoring_case(wanted, node.substr(node.rfind('/') + 1)));
}

Attribute::Attribute(Path path) : path_(std::move(path)) {
    const auto give_up = std::chrono::steady_clock::now() + 2s;
    while (!(fd_ = Fd(::open(path_.c_str(), O_WRONLY | O_CLOEXEC)))) {
        const int code = errno;
        if (code != EACCES || std::chrono::steady_clock::now() > give_up)
            throw cannot_open(path_, code);
        std::this_thread::sleep_for(10ms);
    }
}

std::int64_t Attribute::read() const {
    if (const auto value = read_count(path_))
        return *value;
    throw failure("cannot read {}: has the device gone away?", path_.string());
}

void Attribute::write(std::string_view text) {
    if (::pwrite(fd_.get(), text.data(), text.size(), 0) < 0)
        throw os_failure(errno, "cannot write {} to {}", text, path_.string());
}

void Attribute::lock(std::string_view device) const {
    if (::flock(fd_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        throw failure("cannot claim {}: another panelctl is using it", device);
}

} // namespace panelctl
