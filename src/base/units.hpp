#pragma once

#include <chrono>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>

namespace panelctl {

using Duration = std::chrono::nanoseconds;
using TimePoint = std::chrono::steady_clock::time_point; ///< CLOCK_MONOTONIC, as DRM stamps frames.
constexpr TimePoint never = TimePoint::max();

Duration from_ms(double milliseconds);
double to_ms(Duration duration);

/// The values that a number from a user may take.
struct Bounds {
    double least;
    double most;
    std::string_view unit = {};

    /// Why `value` is refused, naming a unit that was probably meant; nothing if it is fine.
    std::optional<std::string> objection(double value, bool unit_was_given = false) const;
};

/// A finite decimal number that fills all of `text`, blanks around it aside.
std::optional<double> to_number(std::string_view text);

/// A decimal integer that fills all of `text`, blanks around it aside.
std::optional<int> to_integer(std::string_view text);

// These throw bad input that names `what`, such as a flag.

/// Takes the bounds' unit or none, and any of Hz, kHz and MHz for a frequency.
double parse_number(std::string_view text, std::string_view what, const Bounds& bounds);
int parse_integer(std::string_view text, std::string_view what, const Bounds& bounds);

/// "500ms", "2s", "30m", "1h". Only zero goes without a unit.
Duration parse_duration(std::string_view text, std::string_view what);

/// The shortest text for `value` rounded to `decimals`: "40", "60.317".
std::string format_number(double value, int decimals = 3);

} // namespace panelctl
