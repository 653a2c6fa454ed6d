#include "render/link_bits.hpp"

namespace panelctl {

LinkBits::LinkBits(const Scene& scene) : depth_(scene.panel.link.bits) {
    const Link& link = scene.panel.link;
    if (link.type != Link::Type::lvds)
        return;
    assumed_ = scene.mapping.empty();
    mapping_ = assumed_ ? link.usual_mapping() : scene.mapping;
    depth_ = std::min(depth_, bits_of_mapping(mapping_));
}

Colour LinkBits::mask() const {
    return (0xff00 >> depth_ & 0xff) * 0x010101;
}

int LinkBits::lane(int channel, int bit) const {
    // Six bits of each channel fill lanes 0 to 2, seven to a lane, and lane 3 takes the other two.
    // Those are the top two in VESA's mapping, and the bottom two in JEIDA's.
    const int place = mapping_ == "vesa-24" ? bit : bit - 2;
    return place < 0 || place > 5 ? 3 : (channel * 6 + place) / 7;
}

} // namespace panelctl
