#pragma once

#include "base/c/program.hpp"

#include <optional>

namespace panelctl {

/// A function's variables. One whose value is known only at run time has none.
using LocalValues = std::map<std::string_view, std::optional<std::int64_t>>;

/// Defines the names that init code takes from the headers of Linux and of microcontrollers.
std::string init_code_macros();

/// The value of the member `name` between an initialiser's braces. Empty if it is not there.
Code member_value(Code braces, std::string_view name);

/// Works out expressions of constants, local variables and the members of one panel's descriptor.
class InitValues {
public:
    InitValues(const Program& program, const Strings& panel_names);

    /// Throws bad input, worded as evaluate() words it.
    std::int64_t require(Code code, const LocalValues& locals) const;
    std::optional<std::int64_t> find(Code code, const LocalValues& locals) const;

private:
    std::optional<std::int64_t> descriptor_value(std::span<const std::string_view> path) const;

    const Program& program_;
    Code descriptor_;
    std::string_view pointer_; ///< The member or variable in which the driver holds the descriptor.
};

} // namespace panelctl
