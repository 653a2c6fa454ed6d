#pragma once

#include "inspection/defect.hpp"
#include "panel/check.hpp"

#include <array>

namespace panelctl {

/// White's luminance in cd/m2 at the five points. The third is the centre.
using Readings = std::array<double, 5>;

std::array<Pixel, 5> luminance_points(const Panel& panel);

/// Five numbers between commas, blanks or semicolons. Throws bad input that names `what`.
Readings parse_readings(std::string_view text, std::string_view what);
std::string format_readings(const Readings& readings);

/// The rated luminance, then the uniformity: the least reading over the greatest.
std::vector<Check> check_luminance(const LuminanceLimits& limits, const Readings& readings);

} // namespace panelctl
