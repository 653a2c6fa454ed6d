#include "inspection/dots.hpp"

#include <complex>
#include <tuple>

namespace panelctl {
namespace {

using Point = std::complex<double>; // In millimetres.

Point position(const Panel& panel, const Dot& dot) {
    return {dot.column * panel.glass.width_mm.value_or(0) / (3 * panel.width()),
            dot.row * panel.glass.height_mm.value_or(0) / panel.height()};
}

} // namespace

Dots locate_dots(const Panel& panel, const std::vector<Defect>& defects, const Indices& chosen) {
    Dots dots;
    for (const std::size_t index : chosen) {
        const Defect& defect = defects[index];
        const Pixel at = defect.at.value_or(Pixel{});
        const auto within = static_cast<int>(panel.glass.dot_order.find(defect.color[0]));
        dots.push_back({index, 3 * at.x + within, at.y, defect.kind->lit});
    }
    return dots;
}

std::vector<Dots> joined_groups(const Dots& dots) {
    std::map<std::tuple<bool, int, int>, Dot> left;
    for (const Dot& dot : dots)
        left.try_emplace({dot.lit, dot.row, dot.column}, dot);

    std::vector<Dots> groups;
    while (!left.empty()) {
        Dots group{left.extract(left.begin()).mapped()};
        for (std::size_t next = 0; next < group.size(); ++next) {
            const Dot dot = group[next];
            for (int row = dot.row - 1; row <= dot.row + 1; ++row)
                for (int column = dot.column - 1; column <= dot.column + 1; ++column)
                    if (const auto neighbour = left.extract({dot.lit, row, column}))
                        group.push_back(neighbour.mapped());
        }
        groups.push_back(std::move(group));
    }
    return groups;
}

double gap_mm(const Panel& panel, const Dots& one, const Dots& other, bool same_color) {
    double least = HUGE_VAL;
    for (const Dot& a : one)
        for (const Dot& b : other)
            if (!same_color || a.column % 3 == b.column % 3)
                least = std::min(least, std::abs(position(panel, a) - position(panel, b)));
    return round_to_nanometre(least);
}

Dots fullest_circle(const Panel& panel, const Dots& dots, double diameter_mm) {
    const auto points = mapped(dots, [&](const Dot& dot) { return position(panel, dot); });
    const double radius = diameter_mm / 2;
    const double reach = (radius + 1e-7) * (radius + 1e-7); // Squared; the rim is inside.

    Dots fullest;
    const auto try_centre = [&](Point centre) {
        Dots inside;
        for (std::size_t i = 0; i < dots.size(); ++i)
            if (std::norm(points[i] - centre) <= reach)
                inside.push_back(dots[i]);
        if (inside.size() > fullest.size())
            fullest = std::move(inside);
    };
    // A circle can slide, losing no dot, until two are on its rim. So only those circles are
    // tried: one for each order of each pair.
    for (const Point a : points) {
        for (const Point b : points) {
            const Point half = (b - a) / 2.0;
            const double rise = std::sqrt(std::max(0.0, radius * radius - std::norm(half)));
            if (std::norm(half) <= reach)
                try_centre(a == b ? a : a + half + half / std::abs(half) * Point(0, rise));
        }
    }
    return fullest;
}

} // namespace panelctl
