#pragma once

#include "render/pattern.hpp"

namespace panelctl {

/// How a frame buffer's bits travel to the panel. Channel 0 is red; bit 7 is the top one.
class LinkBits {
public:
    explicit LinkBits(const Scene& scene);

    bool is_lvds() const { return !mapping_.empty(); }
    std::string_view mapping() const { return mapping_; }
    bool mapping_is_assumed() const { return assumed_; }

    int depth() const { return depth_; } ///< The top bits of each channel that reach the glass.
    Colour mask() const;                 ///< Those bits.

    int lane(int channel, int bit) const; ///< The LVDS pair, from 0 to 3.

private:
    std::string_view mapping_;
    bool assumed_ = false;
    int depth_;
};

/// The colour that has only this bit set.
constexpr Colour bit_colour(int channel, int bit) {
    return 1U << (16 - 8 * channel + bit);
}

} // namespace panelctl
