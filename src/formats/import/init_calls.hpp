#pragma once

#include "base/c/program.hpp"

#include <optional>

/// Init code comes without its board's headers, so a call is known only by the names in it.
namespace panelctl {

struct Call {
    const Token* function; ///< Without the object before it: `write` in `lcd.write(1)`.
    std::vector<Code> arguments;

    /// Nothing if `code` is not one call. A name alone counts as a call without arguments.
    static std::optional<Call> parse(Code code);
};

enum class CallKind {
    unknown,
    command,           ///< Sends one command byte.
    data,              ///< Sends one data byte.
    command_with_data, ///< Takes a device, a command and its data bytes.
    raw_write,         ///< May send something, in a way that its name does not tell.
    delay,
    supply,
    read_id,
    harmless,
};

CallKind kind_of_call(std::string_view name);

inline bool may_send(CallKind kind) {
    return kind >= CallKind::command && kind <= CallKind::raw_write;
}

/// The unit of a delay call, in milliseconds. Nothing if its name does not tell.
std::optional<double> delay_unit_ms(std::string_view name);

/// A delay call's time in milliseconds, if it is a constant. `value` is that of its argument.
std::optional<double> delay_of(const Call& call, std::optional<std::int64_t> value);

enum class PanelPin { none, reset, chip_select };

/// The pin that `code` names, also through macros.
PanelPin pin_named_in(Code code);

/// The level to which a call sets its pin. `value` is that of its last argument, if known.
std::optional<bool> level_set_by(const Call& call, std::optional<std::int64_t> value);

/// The token's text and the names of the macros that it came from, in lower case.
std::string names_behind(const Token& token);

} // namespace panelctl
