#pragma once

#include "base/source_file.hpp"
#include "panel/panel.hpp"

namespace panelctl {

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

} // namespace panelctl
