#pragma once

#include "base/file.hpp"
#include "base/units.hpp"

/// The files that one run leaves for the next. A file that cannot be read or written gives a
/// warning, and never stops a panel.
namespace panelctl {

/// When a panel's VDD last went off, so that the datasheet's off time is enforced across runs.
class OffRecord {
public:
    /// `supply` names the VDD line, or the display if no VDD line is wired.
    OffRecord(const Path& folder, std::string_view supply);

    /// The least time for which VDD has been off, or nothing if no run has switched it since boot.
    std::optional<Duration> read() const;

    /// Records that VDD is on. Until mark_off(), read() gives an off time of 0.
    void mark_on() const;

    /// Records that VDD went off `ago`. Returns whether the file could be written.
    bool mark_off(Duration ago) const;

private:
    Path path_;
};

/// The backlight level that the next run starts with. It is kept across reboots, usually on flash.
class SavedLevel {
public:
    /// Reads the file. Warns now if it cannot be written.
    explicit SavedLevel(Path path);

    /// Reads the file again, after another process may have written it.
    void reload();

    /// The saved level, if any. It is at least 1%, so that the screen never looks dead.
    std::optional<double> level() const;

    /// Writes only if the level differs from the file's. Warns of the first failure only.
    void save(double percent);

private:
    void warn_once(const Error& error);

    Path path_;
    std::optional<double> saved_;
    bool warned_ = false;
};

/// Where the daemon called `name` saves its level.
Path level_file(const std::string& name, bool simulate, const Path& runtime_folder);

} // namespace panelctl
