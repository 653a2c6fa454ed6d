#pragma once

#include "inspection/defect.hpp"

/// The positions of defective subpixels, and the distances between them.
namespace panelctl {

struct Dot {
    std::size_t index; ///< In the list of defects.
    int column;        ///< Three to a pixel.
    int row;
    bool lit;
};

using Dots = std::vector<Dot>;

/// The chosen defects, which are all dots.
Dots locate_dots(const Panel& panel, const std::vector<Defect>& defects, const Indices& chosen);

/// Groups the dots that touch, at an edge or a corner, and are alike in being lit or dark.
std::vector<Dots> joined_groups(const Dots& dots);

// These need the size of the active area. They measure between the dots' centres.

/// The least distance from one group to the other; infinite if `same_color` leaves none.
double gap_mm(const Panel& panel, const Dots& one, const Dots& other, bool same_color);

/// The most dots that a circle holds, wherever it is put. Takes cubic time.
Dots fullest_circle(const Panel& panel, const Dots& dots, double diameter_mm);

} // namespace panelctl
