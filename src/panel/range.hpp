#pragma once

#include "base/table.hpp"

namespace panelctl {

/// One row of a datasheet's table. What the datasheet leaves blank is no limit.
struct Range {
    std::optional<double> min;
    std::optional<double> typ;
    std::optional<double> max;

    static Range exactly(double value) { return {value, value, value}; }

    bool empty() const { return !min && !typ && !max; }
    bool bounded() const { return min || max; }
    bool allows(double value) const;
    double clamp(double value) const;
    Range times(double factor) const;

    /// "30 to 48", "at least 24", "exactly 7" or "no limit".
    std::string describe() const;

    /// As a panel file writes it: `7` or `{ min = 30, typ = 40, max = 48 }`.
    std::string to_toml() const;

    bool operator==(const Range&) const = default;
};

/// Reads what Range::to_toml() writes. An absent key gives an empty range.
Range read_range(const Table& table, std::string_view key, const Bounds& bounds);

} // namespace panelctl
