#pragma once

#include "base/file.hpp"
#include "inspection/defect_list.hpp"

namespace panelctl {

/// The file that holds an unfinished inspection.
class MarksFile {
public:
    /// `station` separates inspections of one model that run at the same time. Creates the folder.
    MarksFile(const Panel& panel, std::string_view station);

    const Path& path() const { return path_; }

    /// The unfinished inspection, if there is one. Throws bad input if the file is damaged.
    std::optional<DefectList> load() const;
    void save(const DefectList& list) const;

    /// Moves the file, if there is one, to a name with the date and `label`, and says so.
    void set_aside(std::string_view label) const;

private:
    const Panel& panel_;
    Path path_;
};

} // namespace panelctl
