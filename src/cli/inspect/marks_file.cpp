#include "cli/inspect/inspect.hpp"

#include <fmt/chrono.h>

namespace panelctl {
namespace {

/// Never the runtime folder: marks must outlast a reboot.
Path marks_folder() {
    const Path home = Path(environment("HOME").value_or("")) / ".local/state";
    return state_folder(environment("XDG_STATE_HOME").value_or(home) / Path("panelctl")) /
           "inspections";
}

} // namespace

MarksFile::MarksFile(const Panel& panel, std::string_view station)
    : panel_(panel), path_(marks_folder() / fmt::format("{}.{}.csv", panel.name, station)) {
    create_folder(path_.parent_path(), "Set PANELCTL_STATE_DIR to a writable folder.");
}

std::optional<DefectList> MarksFile::load() const {
    if (!std::filesystem::exists(path_))
        return std::nullopt;
    try {
        return parse_marks(read_text(path_), path_.string(), panel_);
    } catch (const Error& error) {
        throw bad_input("cannot resume: {}\nFix the file, or set it aside with --restart.",
                        error.what());
    }
}

void MarksFile::save(const DefectList& list) const {
    write_atomically(path_, format_marks(list, panel_));
}

void MarksFile::set_aside(std::string_view label) const {
    if (!std::filesystem::exists(path_))
        return;
    const std::string date = fmt::format("{:%Y-%m-%d}", fmt::gmtime(std::time(nullptr)));
    Path kept = path_;
    for (int number = 1; std::filesystem::exists(kept); ++number)
        kept = Path(path_).replace_extension(fmt::format("{}.{}.{}.csv", date, number, label));
    std::filesystem::rename(path_, kept);
    note("the {} inspection is kept in {}", label, kept.string());
}

} // namespace panelctl
