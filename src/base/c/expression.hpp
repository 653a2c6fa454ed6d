#pragma once

#include "base/c/lexer.hpp"

#include <cstdint>

namespace panelctl {

/// Readers collect no more of an expression than one token past this.
constexpr std::size_t expression_tokens = 256;

/// The value of an integer expression of C whose macros are already expanded. Throws bad input
/// whose message follows the name of the thing that has this value: "divides by zero".
std::int64_t evaluate(const Tokens& tokens);

} // namespace panelctl
