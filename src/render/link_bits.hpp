#pragma once

#include "render/pattern.hpp"

namespace panelctl {

/// How a frame buffer's bits travel to the panel. Channel 0 is red; bit 7 is the top one.
class LinkBits {
public:
    explicit LinkBits(const Scene& scene) : depth_(scene.panel.link.bits) {
        if (scene.panel.link.type != Link::Type::lvds)
            return;
        assumed_ = scene.mapping.empty();
        mapping_ = assumed_ ? scene.panel.link.usual_mapping() : scene.mapping;
        depth_ = std::min(depth_, bits_of_mapping(mapping_));
    }

    bool is_lvds() const { return !mapping_.empty(); }
    std::string_view mapping() const { return mapping_; }
    bool mapping_is_assumed() const { return assumed_; }

    int depth() const { return depth_; } ///< How many top bits reach the panel.
    Colour mask() const { return (0xff00 >> depth_ & 0xff) * 0x010101; } ///< Those bits.

    /// The LVDS pair, from 0 to 3. Six bits of each channel fill lanes 0 to 2, seven to a lane.
    /// Lane 3 takes the other two: the top two in VESA's mapping, and the bottom two in JEIDA's.
    int lane(int channel, int bit) const {
        const int place = mapping_ == "vesa-24" ? bit : bit - 2;
        return place < 0 || place > 5 ? 3 : (channel * 6 + place) / 7;
    }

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
