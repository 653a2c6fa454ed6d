#pragma once

#include "base/c/preprocessor.hpp"

#include <set>

namespace panelctl {

/// The fields between one pair of braces.
struct Initialiser {
    std::string variable; ///< That it initialises, or is a part of.
    Token start;

    /// By name in lower case. A member's member is "size.width", a member's element "hactive.0".
    /// No value is empty.
    std::map<std::string, Tokens, std::less<>> fields;
};

/// Calls `visit` for each designated initialiser with any of the `wanted` members, the inner
/// first. Fields that were pasted without their braces count as one. Throws bad input past the
/// limits.
void for_each_initialiser(Preprocessor& tokens, const std::set<std::string, std::less<>>& wanted,
                          const std::function<void(Initialiser&&)>& visit);

} // namespace panelctl
