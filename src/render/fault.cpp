
#include "render/link_bits.hpp"

namespace panelctl {
namespace {

/// Moves each channel's eight bits up by `left`, and those that fall off round to the bottom.
/// Only the bits of `kept` arrive.
template <int left, Colour kept = 0xffffff>
void rotate_bits(Image& image, const LinkBits&) {
    constexpr Colour moved = (0xff << left & 0xff) * 0x010101;
    for (Colour& pixel : image.pixels)
        pixel = ((pixel << left & moved) | (pixel >> (8 - left) & ~moved)) & kept;
}

void swap_red_blue(Image& image, const LinkBits&) {
    for (Colour& pixel : image.pixels)
        pixel = (pixel & 0xff) << 16 | (pixel & 0xff00) | pixel >> 16;
}

template <int lane>
void dead_lane(Image& image, const LinkBits& link) {
    constexpr int data_enable_lane = 2; // Without DE the panel takes no pixel at all.
    Colour alive = 0;
    for (int channel = 0; channel < 3; ++channel)
        for (int bit = 0; bit < 8; ++bit)
            if (lane != data_enable_lane && link.lane(channel, bit) != lane)
                alive |= bit_colour(channel, bit);
    for (Colour& pixel : image.pixels)
        pixel &= alive;
}

void swap_odd_even(Image& image, const LinkBits&) {
    for (int y = 0; y < image.height; ++y)
        for (int x = 0; x + 1 < image.width; x += 2)
            std::swap(image.row(y)[x], image.row(y)[x + 1]);
}

/// The panel samples while the lines change. Here those that fall are slower than those that rise.
void clock_edge(Image& image, const LinkBits&) {
    for (int y = 0; y < image.height; ++y)
        for (int x = image.width - 1; x > 0; --x)
            image.row(y)[x] |= image.row(y)[x - 1];
}

void mirror_x(Image& image, const LinkBits&) {
    for (int y = 0; y < image.height; ++y)
        std::reverse(image.row(y), image.row(y + 1));
}

void mirror_y(Image& image, const LinkBits&) {
    for (int y = 0; y < image.height / 2; ++y)
        std::swap_ranges(image.row(y), image.row(y + 1), image.row(image.height - 1 - y));
}

/// Both back porches are longer than the panel counts on.
void offset(Image& image, const LinkBits&) {
    const int right = image.width / 32;
    const int down = image.height / 32;
    for (int y = image.height - 1; y >= 0; --y)
        for (int x = image.width - 1; x >= 0; --x)
            image.row(y)[x] = x < right || y < down ? 0 : image.row(y - down)[x - right];
}

struct Need {
    const char* link;
    bool (*met_by)(const Link&);
};

constexpr Need any{"any link", [](const Link&) { return true; }};
constexpr Need lvds{"an LVDS link", [](const Link& link) { return link.type == Link::Type::lvds; }};
constexpr Need parallel{"a parallel link",
                        [](const Link& link) { return link.type == Link::Type::parallel; }};
constexpr Need wires{"an LVDS or parallel link",
                     [](const Link& link) { return !set_up_by_kernel(link.type); }};
constexpr Need two_channels{"two channels", [](const Link& link) { return link.channels == 2; }};

struct Fault {
    std::string_view name;
    Need need;
    void (*apply)(Image&, const LinkBits&);
};

constexpr Fault faults[] = {
    {"vesa-to-jeida", lvds, rotate_bits<2>},
    {"jeida-to-vesa", lvds, rotate_bits<6>},
    {"18-to-24", wires, rotate_bits<6, 0x3f3f3f>},
    {"low-bits", parallel, rotate_bits<2, 0xfcfcfc>},
    {"swap-red-blue", any, swap_red_blue},
    {"dead-lane-0", lvds, dead_lane<0>},
    {"dead-lane-1", lvds, dead_lane<1>},
    {"dead-lane-2", lvds, dead_lane<2>},
    {"dead-lane-3", lvds, dead_lane<3>},
    {"swap-odd-even", two_channels, swap_odd_even},
    {"clock-edge", wires, clock_edge},
    {"mirror-x", any, mirror_x},
    {"mirror-y", any, mirror_y},
    {"offset", any, offset},
};

} // namespace

void apply_fault(std::string_view name, const Scene& scene, Image& image) {
    const Fault* fault = find_named(faults, name);
    if (!fault)
        throw bad_input("unknown fault \"{}\". {}", name, suggest(lower(name), names_in(faults)));
    if (!fault->need.met_by(scene.panel.link))
        throw bad_input("the fault {} needs {}, and {} has {}", fault->name, fault->need.link,
                        scene.panel.name, scene.panel.link.describe());
    fault->apply(image, LinkBits(scene));
}

} // namespace panelctl
