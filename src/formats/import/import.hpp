#pragma once

#include "formats/import/readers.hpp"

/// Finding the timings and the init code in a source, and making a panel file of them.
namespace panelctl {

bool is_panel_file(const SourceFile& source);

/// Decodes `bytes` as text, unless they are in a binary format.
SourceFile source_to_import(const std::string& name, std::string bytes);

/// Every timing in a file of any known format. Throws bad input if there is none.
SourceTimings find_timings(const SourceFile& whole, const IncludeReader& includes,
                           const DriverReader& panel_drivers = {});

/// The timing that `wanted` names by number, name or size. Without it, the only one, or the one
/// that the source prefers. Throws bad input, with the list if the choice is open.
const SourceTiming& select_timing(const SourceTimings& timings,
                                  const std::optional<std::string>& wanted);

/// A numbered line for each.
std::string list_timings(const SourceTimings& timings);

/// A commented panel file whose typical mode is `timing.mode()`. The timing must have no fault.
std::string imported_panel_file(const SourceTiming& timing);

/// The steps of init code, in the four phases of a Linux panel driver. The only pin is "reset".
/// The symbol of a delay says what was assumed about it.
struct InitCode {
    std::string file;
    Steps prepare;   ///< Before the video signal starts.
    Steps enable;    ///< After it starts.
    Steps disable;   ///< Before it stops.
    Steps unprepare; ///< After it stops.
    bool select_each_word = false;
    Strings warnings;
};

/// Gives nothing if `source` sends no commands. `panel_names` picks one of a driver's descriptors.
/// Throws bad input, with the file and line, if any byte is uncertain.
std::optional<InitCode> read_init_code(const SourceFile& source, const IncludeReader& includes,
                                       const Strings& panel_names = {});

/// The panel's file with `code` in its [sequence]. Throws bad input if it has commands already.
std::string with_init_code(const Panel& panel, const InitCode& code);

} // namespace panelctl
