#pragma once

#include "panel/mode.hpp"
#include "panel/panel.hpp"

/// Changing values in a user's TOML file, and keeping its comments and layout.
namespace panelctl {

/// Gives the key at `path`, such as "power.vdd", the TOML text `value`, and leaves every other byte
/// of `text` as it is. A new key goes after `neighbour` if the table has it, in that table's own
/// layout. Only a table at the top is made if it is missing. `text` must be valid.
void set_toml_value(std::string& text, std::string_view path, std::string_view value,
                    std::string_view neighbour = {});

/// Removes the key at `path` if it is there. Comments stay.
void erase_toml_value(std::string& text, std::string_view path);

/// The text of the value at `path`. Nothing if it is absent, or is a table that is not inline.
std::optional<std::string> toml_value_text(const std::string& text, std::string_view path);

/// The panel's file with its typical timing and sync polarities changed so that typical_mode()
/// gives `mode`. Limits, comments and layout stay. Throws bad input if no panel file can say it.
std::string retimed_panel_file(const Panel& panel, const Mode& mode);

} // namespace panelctl
