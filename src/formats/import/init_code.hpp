#pragma once

#include "base/source_file.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// The steps of a panel maker's init code, or of a Linux driver.
struct InitCode {
    /// A wait's symbol says what was assumed about it. The only pin is "reset".
    Steps before_signal;
    Steps after_signal;
    Steps before_signal_off;
    Steps after_signal_off;
    bool select_each_word = false;
    std::string file;
    Strings warnings; ///< Each starts with its place.
};

/// Nothing if `source` sends no commands. `panel_names` picks one of a Linux driver's panels.
/// Throws bad input, with the line, for code whose bytes are not certain.
std::optional<InitCode> read_init_code(const SourceFile& source, const IncludeReader& includes,
                                       const Strings& panel_names = {});

/// Throws bad input for the formats of libraries that add commands which the file does not show.
void refuse_library_init_code(const SourceFile& source);

/// The panel's file with the code in its [sequence]. Throws bad input if it sends commands already.
std::string with_init_code(const Panel& panel, const InitCode& code);

} // namespace panelctl
