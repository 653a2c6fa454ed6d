#include "render/pattern.hpp"

#include "base/error.hpp"

#include <cstring>

namespace panelctl {
namespace {

constexpr PatternInfo catalog[] = {{"bars", "Eight full-level colour bars"}};
constexpr std::string_view colour_names[] = {"white",   "yellow", "cyan", "green",
                                             "magenta", "red",    "blue", "black"};
constexpr Colour colours[] = {0xffffff, 0xffff00, 0x00ffff, 0x00ff00,
                              0xff00ff, 0xff0000, 0x0000ff, 0x000000};

std::optional<Colour> to_colour(const std::string& name) {
    for (int i = 0; i < 8; ++i)
        if (name == colour_names[i])
            return colours[i];
    if (name.size() == 7 && name[0] == '#' &&
        name.find_first_not_of("0123456789abcdef", 1) == name.npos)
        return std::stoul(name.substr(1), nullptr, 16);
    return std::nullopt;
}

} // namespace

std::span<const PatternInfo> patterns() {
    return catalog;
}

bool Pattern::moves() const {
    return !image && name == "motion";
}

Pattern parse_pattern(std::string_view text) {
    const std::string name = lower(text);
    if (name != "bars" && !to_colour(name))
        throw bad_input("unknown pattern \"{}\". {}", text, suggest(name, {"bars"}));
    return {name};
}

void draw(const Pattern& pattern, const Scene&, const Surface& surface) {
    const std::optional<Colour> solid = to_colour(pattern.name);
    const int size = bytes_per_pixel(surface.format);
    for (int y = 0; y < surface.height; ++y) {
        for (int x = 0; x < surface.width; ++x) {
            Colour pixel = pattern.image ? pattern.image->row(y)[x]
                                         : solid.value_or(colours[x * 8 / surface.width]);
            if (surface.format == PixelFormat::rgb565)
                pixel = (pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) | (pixel >> 3 & 0x001f);
            std::memcpy(surface.row(y) + x * size, &pixel, size);
        }
    }
}

} // namespace panelctl
