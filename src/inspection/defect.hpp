#pragma once

#include "panel/check.hpp"

namespace panelctl {

/// Counted from 0 at the top left.
struct Pixel {
    int x = 0;
    int y = 0;

    bool operator==(const Pixel&) const = default;
};

/// A round blemish has its diameter as both.
struct BlemishSize {
    double width_mm = 0;
    double length_mm = 0;
    bool round = false;

    static BlemishSize of_round(double diameter_mm) { return {diameter_mm, diameter_mm, true}; }
    static BlemishSize of_linear(double one_way_mm, double other_way_mm);

    /// The mean of the two axes, as the datasheets define it.
    double diameter_mm() const;

    bool operator==(const BlemishSize&) const = default;
};

struct Defect {
    const DefectKind* kind = nullptr;
    std::optional<Pixel> at; ///< A dot always has one.
    std::string_view color;  ///< A dot's, out of dot_colors.
    BlemishSize size;        ///< A blemish that is serious may go without.
    bool serious = false;

    bool is_dot() const { return kind->form == DefectKind::Form::dot; }
    bool is_sized() const { return kind->form == DefectKind::Form::sized; }
    bool has_size() const { return size.length_mm > 0; }

    /// "bright red at 10,20", "scratch 0.1 x 6 mm"
    std::string describe() const;

    bool operator==(const Defect&) const = default;
};

/// Positions in a list of defects.
using Indices = std::vector<std::size_t>;

/// So that a length that equals its limit on paper also does in floating point.
double round_to_nanometre(double mm);

// These read what a person typed, and throw bad input that names `what`.

const DefectKind& parse_kind(std::string_view text);
std::string_view parse_color(std::string_view text);
Pixel parse_pixel(std::string_view x, std::string_view y, const Panel& panel);
double parse_mm(std::string_view text, std::string_view what);
bool parse_yes_or_no(std::string_view text, std::string_view what); ///< Empty is no.

/// Takes a decimal point or comma, and refuses "1,200", which some write for 1200.
double parse_reading(std::string_view text, std::string_view what, const Bounds& bounds);

/// White's luminance in cd/m2 at the five points. The third is the centre.
using Readings = std::array<double, 5>;

std::array<Pixel, 5> luminance_points(const Panel& panel);

/// Five numbers between commas, blanks or semicolons. Throws bad input that names `what`.
Readings parse_readings(std::string_view text, std::string_view what);
std::string format_readings(const Readings& readings);

/// The rated luminance, then the uniformity: the least reading over the greatest.
std::vector<Check> check_luminance(const LuminanceLimits& limits, const Readings& readings);

} // namespace panelctl
