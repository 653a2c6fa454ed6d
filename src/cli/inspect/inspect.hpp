#pragma once

#include "base/file.hpp"
#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "inspection/verdict.hpp"

/// The parts of `inspect`.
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

// These ask again after a wrong answer. Escape or an empty answer gives nothing.
std::optional<std::string> ask_lot(Terminal& terminal);
std::optional<Pixel> ask_position(Terminal& terminal, const Panel& panel);
std::optional<Defect> ask_defect(Terminal& terminal, const Panel& panel, Pixel at);
std::optional<Readings> ask_readings(Terminal& terminal);

/// Prints `text` in lines that fit a serial console.
void print_paragraph(std::string_view text, std::string_view indent = "");

/// Prints each rule with its count, and last the verdict.
void print_verdict(const Panel& panel, const DefectList& list, const Verdict& verdict, bool json);

/// Lights the panel and takes the operator through the screens, starting at `list.screen`.
/// Saves each change. Returns whether the inspection was finished.
bool inspect_in_terminal(const Panel& panel, const Arguments& arguments, const MarksFile& file,
                         DefectList& list);

} // namespace panelctl
