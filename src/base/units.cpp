#include "base/units.hpp"

#include "base/error.hpp"
#include "base/strings.hpp"

#include <charconv>

namespace panelctl {
namespace {

struct Unit {
    std::string_view name;
    double scale;
};

constexpr std::array<Unit, 3> frequencies{{{"MHz", 1e6}, {"kHz", 1e3}, {"Hz", 1}}};
constexpr std::array<Unit, 4> times{{{"s", 1e3}, {"ms", 1}, {"us", 1e-3}, {"ns", 1e-6}}};
constexpr std::array<Unit, 3> long_times{{{"m", 60e3}, {"min", 60e3}, {"h", 3600e3}}};

/// If `value` would fit `bounds` had it been meant in another of `units`, says so.
template <class Units>
std::string slip(const Units& units, double value, const Bounds& bounds) {
    const Unit* own = find_named(units, bounds.unit);
    for (const Unit& other : units) {
        const double meant = own ? value * other.scale / own->scale : 0;
        if (meant > 0 && meant >= bounds.least && meant <= bounds.most)
            return fmt::format(". It looks like {}, but the unit is {}: write {}", other.name,
                               bounds.unit, format_number(meant, 6));
    }
    return {};
}

template <class Number>
std::optional<Number> convert(std::string_view text) {
    text = trim(text);
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    Number value{};
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    if (result.ec != std::errc{} || result.ptr != end || !std::isfinite(value))
        return std::nullopt;
    return value;
}

/// Splits "40 MHz" into its number and its unit.
std::pair<std::optional<double>, std::string_view> split_unit(std::string_view text) {
    const std::size_t digits = text.find_last_of("0123456789.") + 1; // npos + 1 is 0
    return {to_number(text.substr(0, digits)), trim(text.substr(digits))};
}

} // namespace

Duration from_ms(double milliseconds) {
    return Duration(std::llround(milliseconds * 1e6));
}

double to_ms(Duration duration) {
    return std::chrono::duration<double, std::milli>(duration).count();
}

std::optional<std::string> Bounds::objection(double value, bool unit_was_given) const {
    if (value >= least && value <= most)
        return std::nullopt;
    return fmt::format(
        "{:.12g} is not between {} and {}{}{}{}", value, format_number(least, 6),
        format_number(most, 6), unit.empty() ? "" : " ", unit,
        unit_was_given ? "" : slip(frequencies, value, *this) + slip(times, value, *this));
}

std::optional<double> to_number(std::string_view text) {
    return convert<double>(text);
}

std::optional<int> to_integer(std::string_view text) {
    return convert<int>(text);
}

double parse_number(std::string_view text, std::string_view what, const Bounds& bounds) {
    auto [value, unit] = split_unit(text);
    const Unit* given = find_named(frequencies, unit);
    const Unit* own = find_named(frequencies, bounds.unit);
    if (value && given && own)
        value = *value * given->scale / own->scale;
    else if (!value || !(unit.empty() || equal_ignoring_case(unit, bounds.unit)))
        throw bad_input("{}: \"{}\" is not a number{}{}", what, text,
                        bounds.unit.empty() ? "" : " in ", bounds.unit);
    if (const auto objection = bounds.objection(*value, !unit.empty()))
        throw bad_input("{}: {}", what, *objection);
    return *value;
}

int parse_integer(std::string_view text, std::string_view what, const Bounds& bounds) {
    const double value = parse_number(text, what, bounds);
    if (value != std::floor(value))
        throw bad_input("{}: \"{}\" is not a whole number", what, text);
    return static_cast<int>(value);
}

Duration parse_duration(std::string_view text, std::string_view what) {
    constexpr double year_ms = 365 * 24 * 3600e3;
    const auto [value, name] = split_unit(text);
    if (value == 0 && name.empty())
        return {};
    const Unit* unit = find_named(times, name);
    unit = unit ? unit : find_named(long_times, name);
    if (!value || !unit || *value < 0)
        throw bad_input("{}: \"{}\" is not a time. Write it with a unit: 500ms, 2s, 30m or 1h.",
                        what, text);
    if (*value * unit->scale > year_ms)
        throw bad_input("{}: \"{}\" is longer than the limit of a year", what, text);
    return from_ms(*value * unit->scale);
}

std::string format_number(double value, int decimals) {
    std::string text = fmt::format("{:.{}f}", value, decimals);
    if (decimals > 0) {
        text.erase(text.find_last_not_of('0') + 1);
        if (text.ends_with('.'))
            text.pop_back();
    }
    return text == "-0" ? "0" : text;
}

} // namespace panelctl
