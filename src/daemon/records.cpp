#include "daemon/records.hpp"

#include "base/table.hpp"

#include <cctype>

namespace panelctl {
namespace {

constexpr int record_format = 1;
constexpr double least_restored_percent = 1;

Duration uptime() {
    return std::chrono::steady_clock::now().time_since_epoch();
}

/// Nothing if the file is absent. Throws if it is damaged.
std::optional<Table> read_record(const Path& path) {
    if (!is_present(path))
        return std::nullopt;
    Table table = Table::parse(read_text(path, limits::settings_bytes), path);
    table.require_format(record_format);
    return table;
}

void write_record(const Path& path, std::string_view content) {
    create_folder(path.parent_path());
    write_atomically(path, fmt::format("format = {}\n{}\n", record_format, content));
}

bool write_or_warn(const Path& path, std::string_view content, std::string_view consequence) {
    try {
        write_record(path, content);
        return true;
    } catch (const Error& error) {
        warn("{}. {}", error.what(), consequence);
        return false;
    }
}

} // namespace

OffRecord::OffRecord(const Path& folder, std::string_view supply) {
    std::string name = "off";
    for (const char c : fmt::format(" {}", supply))
        if (std::isalnum(static_cast<unsigned char>(c)) || !name.ends_with('-'))
            name += std::isalnum(static_cast<unsigned char>(c)) ? c : '-';
    path_ = folder / (name.substr(0, name.find_last_not_of('-') + 1) + ".toml");
}

std::optional<Duration> OffRecord::read() const {
    try {
        const auto record = read_record(path_);
        if (!record)
            return std::nullopt;
        // A time in the future is from before a reboot.
        if (const auto since = record->number("off_at_uptime_ms", {0, 1e12}))
            return std::max(Duration(0), uptime() - from_ms(*since));
    } catch (const Error& error) {
        warn("{}\nWaiting the whole off time, to be safe.", error.what());
    }
    return Duration(0);
}

void OffRecord::mark_on() const {
    write_or_warn(path_, "on = true", "The next run cannot tell when VDD went off.");
}

bool OffRecord::mark_off(Duration ago) const {
    const double at_ms = std::max(0.0, to_ms(uptime() - ago));
    return write_or_warn(path_, fmt::format("off_at_uptime_ms = {:.6f}", at_ms),
                         "Waiting out the off time now instead.");
}

SavedLevel::SavedLevel(Path path) : path_(std::move(path)) {
    reload();
    try {
        create_folder(path_.parent_path());
        require_replaceable(path_);
    } catch (const Error& error) {
        warn_once(error);
    }
}

void SavedLevel::reload() {
    try {
        if (const auto record = read_record(path_))
            saved_ = record->required("brightness", record->number("brightness", {0, 100}));
    } catch (const Error& error) {
        warn("{}\nThe saved backlight level is damaged, so the board file's level is used.",
             error.what());
    }
}

std::optional<double> SavedLevel::level() const {
    return saved_ ? std::optional(std::max(*saved_, least_restored_percent)) : std::nullopt;
}

void SavedLevel::save(double percent) {
    if (saved_ && format_number(*saved_, 4) == format_number(percent, 4))
        return;
    try {
        write_record(path_, "brightness = " + format_number(percent, 4));
        saved_ = percent;
    } catch (const Error& error) {
        warn_once(error);
    }
}

void SavedLevel::warn_once(const Error& error) {
    if (!std::exchange(warned_, true))
        warn("{}. The backlight level will not be saved.", error.what());
}

Path level_file(const std::string& name, bool simulate, const Path& runtime_folder) {
    return state_folder(runtime_folder, simulate) /
           (name + (simulate ? ".simulated.level" : ".level"));
}

} // namespace panelctl
