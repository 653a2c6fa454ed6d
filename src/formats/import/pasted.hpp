#pragma once

#include <string>
#include <string_view>

namespace panelctl {

/// `text` without what came along when it was copied: a terminal's colours, a mail's quoting, and
/// all of a patch but its new side. Line numbers stay.
std::string unwrap_pasted(std::string_view text);

} // namespace panelctl
