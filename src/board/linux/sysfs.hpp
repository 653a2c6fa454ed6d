#pragma once

#include "base/fd.hpp"
#include "base/file.hpp"
#include "base/strings.hpp"

#include <memory>

namespace panelctl {

/// A device is not there, or not yet: its driver may still probe.
struct DeviceMissing : Error {
    explicit DeviceMissing(const Error& error) : Error(error) {}
};

/// An object from one of the C libraries for devices.
template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

/// Throws the cause in errno if the library gave no object.
template <class Object>
Owned<Object> own(Object* object, void (*free)(Object*), std::string_view what) {
    if (!object)
        throw os_failure(errno, "cannot use {}", what);
    return {object, free};
}

/// The last part of what a symbolic link points to; empty if there is no such link.
std::string link_name(const Path& link);

/// A device's path in the device tree, such as "/soc/gpio@209c000". Empty if it has none.
std::string tree_path_of(const Path& device);

std::optional<std::int64_t> read_count(const Path& attribute);

/// The error for a device that cannot be opened, with the fix if the cause is a permission.
Error cannot_open(const Path& path, int code);

/// Throws cannot_open() unless we may read and write `path`.
void require_access(const Path& path);

/// Whether `wanted` is `name` ("card1"), its number ("1") or its node ("/dev/dri/card1").
bool names_device(std::string_view wanted, std::string_view name);

/// The same for a GPIO or PWM chip, which also has a label and the device-tree node of `device`.
bool names_chip(std::string_view wanted, std::string_view name, std::string_view label,
                const Path& device);

/// A sysfs attribute, held open so that writing it costs one system call.
class Attribute {
public:
    /// Waits a little for udev, which grants access only after the file has appeared.
    explicit Attribute(Path path);

    std::int64_t read() const;
    void write(std::int64_t value) { write(std::to_string(value)); }
    void write(std::string_view text);

    /// Throws if another panelctl has locked this attribute. Sysfs itself has no owners.
    void lock(std::string_view device) const;

private:
    Path path_;
    Fd fd_;
};

} // namespace panelctl
