#pragma once

#include "panel/range.hpp"

/// The incoming inspection that a datasheet ends with. panelctl-inspect(1) describes it.
namespace panelctl {

struct Panel;

/// What an inspector may find.
struct DefectKind {
    enum class Form {
        dot,     ///< One colour of one pixel.
        sized,   ///< Classed by its diameter, or by its width and length.
        unsized, ///< Either there or not.
    };

    std::string_view name;
    Form form;
    bool lit = false; ///< Lit dots join lit ones, and dark dots dark ones.
};

const Strings& defect_kind_names();

/// `name` is one of defect_kind_names().
const DefectKind& defect_kind(std::string_view name);

inline const Strings dot_colors{"red", "green", "blue"};

/// A span of sizes. Unlike a Range it may leave out its ends: "0.2 < d <= 0.4".
struct SizeClass {
    struct End {
        double mm;
        bool included;
    };

    std::optional<End> low;
    std::optional<End> high;

    bool empty() const { return !low && !high; }
    bool holds(double mm) const;
};

/// One row of an inspection table: which defects, what of them is counted, and how many may be.
struct Rule {
    Strings kinds;
    Strings colors; ///< Empty: any.
    SizeClass diameter;
    SizeClass width;
    SizeClass length;
    bool serious = false; ///< Only those that the inspector calls serious.

    // With none of these three, each defect counts.
    Range joined;                     ///< Counts groups of so many touching dots.
    std::optional<double> spacing_mm; ///< Counts pairs of groups that are closer than this.
    std::optional<double> circle_mm;  ///< Counts the most dots in a circle of this diameter.

    bool same_color = false; ///< The spacing holds only between dots of one colour.
    int max = 0;
    bool assumed = false;

    bool is_for_round() const { return !diameter.empty(); }
    bool is_for_linear() const { return !width.empty() || !length.empty(); }

    /// "bright dots", "spot, 0.2 < d <= 0.4 mm"
    std::string label() const;
};

struct InspectionTable {
    std::string name;
    Strings conditions;             ///< How to look at the panel.
    SizeClass round_particle_width; ///< A linear particle so wide is classed as a round one.
    std::vector<Rule> rules;
};

struct LuminanceLimits {
    Range cd_m2;
    bool on_average = false; ///< Rated on the five points' average, and not at the centre.
    Range uniformity_percent;
    std::optional<double> warm_up_minutes;
};

struct InspectionLimits {
    std::vector<InspectionTable> tables; ///< A panel must pass them all. None: no inspection.
    LuminanceLimits luminance;
    Strings notes; ///< Printed with every verdict.
};

constexpr Bounds blemish_bounds{0.001, 5000, "mm"};
constexpr Bounds luminance_bounds{0.1, 100'000};

/// Reads a panel file's [inspection] part, if it has one. The glass must have been read.
void read_inspection(const Table& file, Panel& panel);

} // namespace panelctl
