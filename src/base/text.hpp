#pragma once

#include "base/file.hpp"
#include "base/limits.hpp"

#include <string>
#include <string_view>

namespace panelctl {

/// Turns text as people save it into clean UTF-8 with the same line numbers.
///
/// Takes UTF-8, UTF-16 and Windows-1252, with or without a byte-order mark, and any line ending.
/// Undoes what word processors and PDFs do to spaces, quotes and minus signs. `name` is for
/// messages. Windows-1252 is a guess, so it is noted on standard error.
std::string decode_text(std::string_view bytes, std::string_view name);

/// Takes one character off `bytes`, if they start with well-formed UTF-8.
std::optional<char32_t> take_utf8(std::string_view& bytes);

/// Reads and decodes a user's text file; "-" is standard input.
std::string read_text(const Path& path, std::size_t max_bytes = limits::text_bytes);

} // namespace panelctl
