#include "panel/range.hpp"

namespace panelctl {

bool Range::allows(double value) const {
    // A value that is on its limit on paper may miss it by a rounding error here.
    return std::abs(clamp(value) - value) <= std::abs(value) * 1e-12;
}

double Range::clamp(double value) const {
    return std::max(min.value_or(-HUGE_VAL), std::min(value, max.value_or(HUGE_VAL)));
}

Range Range::times(double factor) const {
    Range result = *this;
    for (auto* value : {&result.min, &result.typ, &result.max})
        if (*value)
            **value *= factor;
    return result;
}

std::string Range::describe() const {
    if (min && min == max)
        return "exactly " + format_number(*min);
    if (min && max)
        return format_number(*min) + " to " + format_number(*max);
    if (min)
        return "at least " + format_number(*min);
    return max ? "at most " + format_number(*max) : "no limit";
}

std::string Range::to_toml() const {
    if (typ && min == typ && max == typ)
        return format_number(*typ, 6);
    Strings parts;
    for (const auto& [name, value] : {std::pair{"min", min}, {"typ", typ}, {"max", max}})
        if (value)
            parts.push_back(fmt::format("{} = {}", name, format_number(*value, 6)));
    return fmt::format("{{ {} }}", join(parts));
}

Range read_range(const Table& table, std::string_view key, const Bounds& bounds) {
    if (!table.has(key))
        return {};
    if (!table.has_table(key))
        return Range::exactly(*table.number(key, bounds));

    const Table row = table.table(key);
    row.allow({"min", "typ", "max"});
    const Range range{row.number("min", bounds), row.number("typ", bounds),
                      row.number("max", bounds)};
    if (range.min && range.max && *range.min > *range.max)
        throw table.error(key, "has its min above its max");
    return range;
}

} // namespace panelctl
