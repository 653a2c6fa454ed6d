#pragma once

#include "base/c/preprocessor.hpp"

namespace panelctl {

/// The fields between one pair of braces, with those of its members.
struct Initialiser {
    std::string type;     ///< The struct's name, if it was declared with one.
    std::string variable; ///< That it initialises, or is a part of.
    Token start;

    /// By name in lower case: a member's member is "size.width". Each has its value, or the first
    /// few elements between its braces. Values without designators are the elements of "", if the
    /// first is a string or NULL.
    std::map<std::string, std::vector<Tokens>, std::less<>> fields;
    std::size_t tokens = 0; ///< A measure of its size.
};

/// Calls `visit` for each initialiser that has fields, the inner first. Fields that were pasted
/// without their braces count as one. Throws bad input past the limits.
void for_each_initialiser(Preprocessor& tokens, const std::function<void(Initialiser&&)>& visit);

} // namespace panelctl
