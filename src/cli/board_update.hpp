#pragma once

#include "base/file.hpp"

namespace panelctl {

/// The text that `--take-lines` should write to `path`. `fitted` is a whole board file for the fit,
/// and is the result if `path` is new. In an existing board file, the keys that a fit owns are set
/// or removed to match `fitted`, and everything else stays, comments too.
///
/// Writes nothing. Throws bad input if `path` cannot be written, or holds another kind of file.
/// Call it before any other output is written, in place of require_writable().
std::string updated_board_file(const Path& path, const std::string& fitted);

} // namespace panelctl
