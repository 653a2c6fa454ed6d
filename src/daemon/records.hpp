#pragma once

#include "base/file.hpp"
#include "base/units.hpp"

/// What one run leaves for the next. Trouble with either file is a warning and never stops a panel.
namespace panelctl {

/// When a panel's VDD last went off, so that the off time holds across runs.
class OffRecord {
public:
    /// `supply` names the VDD line, or the display where there is none.
    OffRecord(const Path& folder, std::string_view supply);

    /// How long VDD has been off at least. Nothing if no run has switched it since boot.
    std::optional<Duration> read() const;

    /// Until mark_off(), a reader counts the off time from the moment it reads.
    void mark_on() const;

    /// Returns whether that could be written.
    bool mark_off(Duration ago) const;

private:
    Path path_;
};

/// The last level at which the backlight was lit. Kept across reboots, so usually on flash.
class SavedLevel {
public:
    explicit SavedLevel(Path path);
    void reload();

    /// Never so low that the screen looks dead.
    std::optional<double> level() const;

    /// Writes only if it differs from what the file holds.
    void save(double percent);

private:
    Path path_;
    std::optional<double> saved_;
};

/// Where the daemon called `name` saves its level.
Path level_file(const std::string& name, bool simulate, const Path& runtime_folder);

} // namespace panelctl
