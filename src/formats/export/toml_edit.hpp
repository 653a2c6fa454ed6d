#pragma once

#include "base/strings.hpp"

namespace panelctl {

/// Gives the key at `path`, which is in lower case, the TOML text `value`, and leaves every other
/// byte of `text` as it is. A new key goes after `neighbour` if the table has it, in that table's
/// own layout. Only a table at the top is made if it is missing. `text` must be valid.
void set_toml_value(std::string& text, const Strings& path, std::string_view value,
                    std::string_view neighbour = {});

} // namespace panelctl
