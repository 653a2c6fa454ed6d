#include "base/file.hpp"

#include "base/fd.hpp"
#include "base/strings.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cstdlib>

namespace panelctl {
namespace {

/// Reads to the end, or until there is more than `max_bytes`. Returns an errno value.
int read_all(int fd, std::size_t max_bytes, std::string& content) {
    std::array<char, 16384> block;
    while (content.size() <= max_bytes) {
        const ssize_t count = ::read(fd, block.data(), block.size());
        if (count == 0)
            break;
        if (count > 0)
            content.append(block.data(), count);
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

bool write_all(int fd, std::string_view content) {
    while (!content.empty()) {
        const ssize_t count = ::write(fd, content.data(), content.size());
        if (count >= 0)
            content.remove_prefix(count);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

/// The regular files that this process has read, or is to write.
struct UsedFile {
    Path path;                     ///< For an output that is not there yet.
    std::pair<dev_t, ino_t> inode; ///< Zeros until it exists.
};

void note_use(const Path& path, const struct stat& status, bool output) {
    static std::vector<UsedFile> inputs;
    static std::vector<UsedFile> outputs;
    std::error_code ignored;
    UsedFile file{output ? weakly_canonical(absolute(path, ignored), ignored) : path,
                  {status.st_dev, status.st_ino}};
    const auto same = [&](const UsedFile& other) {
        return file.inode.second ? other.inode == file.inode : other.path == file.path;
    };
    if (std::ranges::any_of(outputs, same) ||
        (output && status.st_ino && std::ranges::any_of(inputs, same)))
        throw bad_input("{} is named twice, and the output would overwrite it", display_name(path))
            .advise("Give the output another name.");
    (output ? outputs : inputs).push_back(std::move(file));
}

/// Zeros if there is no such file.
struct stat status_of(const Path& path) {
    struct stat status {};
    ::stat(path.c_str(), &status);
    return status;
}

Path folder_of(const Path& path) {
    return path.has_parent_path() ? path.parent_path() : Path(".");
}

/// A rename needs only the folder's permission, and root needs none, so the mode bits decide too.
bool is_read_only(const Path& path) {
    return is_file(path) && (!(status_of(path).st_mode & S_IWUSR) ||
                             (::access(path.c_str(), W_OK) != 0 && errno == EACCES));
}

} // namespace

std::string display_name(const Path& path) {
    return path == "-" ? "standard input" : path.string();
}

std::string read_bytes(const Path& path, std::size_t max_bytes, FileCheck check) {
    const Fd fd(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (struct stat status{}; fd && ::fstat(fd.get(), &status) == 0 && S_ISREG(status.st_mode))
        note_use(path, status, false);
    std::string content;
    if (const int code = fd ? read_all(fd.get(), max_bytes, content) : errno)
        throw bad_input("cannot read {}: {}", display_name(path), std::strerror(code));
    if (check)
        check(content, display_name(path));
    if (content.size() > max_bytes)
        throw bad_input("{}: larger than the limit of {} KiB. Is it the right file?",
                        display_name(path), max_bytes >> 10);
    return content;
}

bool is_present(const Path& path) {
    return status_of(path).st_mode != 0;
}

bool is_folder(const Path& path) {
    return S_ISDIR(status_of(path).st_mode);
}

bool is_file(const Path& path) {
    return S_ISREG(status_of(path).st_mode);
}

bool has_content(const Path& path) {
    return is_file(path) && status_of(path).st_size > 0;
}

void write_atomically(const Path& path, std::string_view content) {
    if (is_read_only(path))
        throw failure("cannot write {}: the file is read-only", path.string());
    const struct stat old = status_of(path);
    const bool exists = old.st_mode != 0;
    if (exists && !S_ISREG(old.st_mode)) {
        // A device or a pipe, such as /dev/stdout, is written to and never replaced.
        const Fd fd(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
        if (!fd || !write_all(fd.get(), content))
            throw os_failure(errno, "cannot write {}", path.string());
        return;
    }

    const Path target = exists ? std::filesystem::canonical(path) : path;
    const std::string temporary = fmt::format("{}.{}.tmp", target.string(), ::getpid());
    ::unlink(temporary.c_str());
    const Fd fd(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    // Under sudo, the user's file must stay theirs. Anyone else may not give a file away.
    if (fd && exists && ::fchown(fd.get(), old.st_uid, old.st_gid) != 0)
        note("cannot keep the owner of {}: {}", path.string(), std::strerror(errno));
    if (!fd || (exists && ::fchmod(fd.get(), old.st_mode & 0777) != 0) ||
        !write_all(fd.get(), content) || ::fsync(fd.get()) != 0 ||
        ::rename(temporary.c_str(), target.c_str()) != 0) {
        const int code = errno;
        ::unlink(temporary.c_str());
        throw os_failure(code, "cannot write {}", path.string());
    }
}

void require_replaceable(const Path& path) {
    if (is_folder(path))
        throw bad_input("cannot write {}: it is a folder", path.string());
    if (is_read_only(path))
        throw bad_input("cannot write {}: the file is read-only", path.string());
    const Path needed = is_present(path) && !is_file(path) ? path : folder_of(path);
    if (::access(needed.c_str(), W_OK) != 0)
        throw bad_input("cannot write {}: {}", path.string(), std::strerror(errno));
}

void require_writable(const Path& path, bool same_panel) {
    require_replaceable(path);
    if (is_file(path) || !is_present(path))
        note_use(path, status_of(path), true);
    if (!same_panel && has_content(path) && lower(canonical(path).extension().string()) == ".toml")
        throw bad_input("{} exists, and the output would overwrite its settings", path.string())
            .advise("Give the output another name, or delete that file first.");
}

void create_folder(const Path& folder, const std::string& advice) {
    std::error_code error;
    if (std::filesystem::create_directories(folder, error); error)
        throw os_failure(error.value(), "cannot create {}", folder.string()).advise("{}", advice);
}

std::optional<std::string> environment(const char* name) {
    const char* value = std::getenv(name);
    return value && *value ? std::optional<std::string>(value) : std::nullopt;
}

Path state_folder(const Path& fallback, bool simulated) {
    if (const auto folder = environment("PANELCTL_STATE_DIR"))
        return std::filesystem::absolute(*folder);
    return ::geteuid() == 0 && !simulated ? "/var/lib/panelctl" : fallback;
}

std::optional<std::string> read_attribute(const Path& path) {
    const Fd fd(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    std::string content;
    if (!fd || read_all(fd.get(), 1 << 20, content) != 0)
        return std::nullopt;
    if (content.ends_with('\n'))
        content.pop_back();
    return content;
}

std::vector<Path> list_folder(const Path& folder) {
    std::vector<Path> entries;
    std::error_code error;
    for (std::filesystem::directory_iterator it(folder, error), end; !error && it != end;
         it.increment(error))
        entries.push_back(it->path());
    std::ranges::sort(entries, [](const Path& a, const Path& b) {
        return ::strverscmp(a.c_str(), b.c_str()) < 0;
    });
    return entries;
}

} // namespace panelctl
