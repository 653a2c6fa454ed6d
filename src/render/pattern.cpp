#include "render/pattern.hpp"

#include "render/patterns/patterns.hpp"

#include <charconv>

namespace panelctl {
namespace {

constexpr PatternInfo catalog[] = {
    {"card", "Model, mode, border and named ramps: offset, mirroring, swapped colours",
     layout::card},
    {"mapping", "The ramp that looks smooth names the LVDS mapping fault", layout::mapping},
    {"bits", "Each bit of each colour, with its lane or pin", layout::bits},
    {"transitions", "Codes that flip many bits at once: a wrong clock edge", layout::transitions},
    {"odd-even", "Swapped or dead channels of a two-channel link", layout::odd_even},
    {"solid", "Full white", layout::solid},
    {"bars", "Eight full-level colour bars", layout::bars},
    {"smpte", "75% colour bars with near-black steps", layout::smpte},
    {"ramps", "Red, green, blue and gray from black to full", layout::ramps},
    {"gray", "Numbered gray steps: the darkest, the whole range, the lightest", layout::gray_steps},
    {"checker", "Black and white squares: contrast and afterimages", layout::checker},
    {"grid", "One-pixel lines: scaling, jitter, lost rows and columns", layout::grid},
    {"flicker", "Dot, line and column inversion: a badly set VCOM", layout::flicker},
    {"crosstalk", "A white and a black box on gray: shadows along rows and columns",
     layout::crosstalk},
    {"points", "White, with the five places to measure brightness", layout::points},
    {"motion", "A moving bar and a frame counter: tearing and missed frames", layout::motion},
};

constexpr std::pair<std::string_view, Colour> named_colours[] = {
    {"black", black}, {"white", white}, {"red", red},         {"green", green},
    {"blue", blue},   {"cyan", cyan},   {"magenta", magenta}, {"yellow", yellow}};

std::optional<Colour> hex_colour(std::string_view digits) {
    Colour colour = 0;
    const char* end = digits.data() + digits.size();
    if (digits.size() != 6 || std::from_chars(digits.data(), end, colour, 16).ptr != end)
        return std::nullopt;
    return colour;
}

std::optional<Colour> find_colour(std::string_view name) {
    for (const auto& [known, colour] : named_colours)
        if (known == name)
            return colour;
    return name.starts_with('#') ? hex_colour(name.substr(1)) : std::nullopt;
}

/// Converts other common spellings to the listed one.
std::string respelled(const std::string& name) {
    if (name == "grey")
        return "gray";
    if (name.size() == 4 && name[0] == '#')
        return {'#', name[1], name[1], name[2], name[2], name[3], name[3]};
    // A shell takes an unquoted # for the start of a comment.
    const std::string digits = name.substr(name.starts_with("0x") ? 2 : 0);
    return hex_colour(digits) ? '#' + digits : name;
}

Error unknown_pattern(std::string_view text) {
    if (text.starts_with('#'))
        return bad_input("\"{}\" is not a colour. Give six hex digits, as in #ff8000.", text);
    Strings names = names_in(patterns());
    for (const auto& named : named_colours)
        names.emplace_back(named.first);
    return bad_input("unknown pattern \"{}\". {}", text, suggest(lower(text), names));
}

} // namespace

std::span<const PatternInfo> patterns() {
    return catalog;
}

bool Pattern::moves() const {
    return !image && name == "motion";
}

Pattern parse_pattern(std::string_view text) {
    const std::string name = respelled(lower(trim(text)));
    if (!find_named(catalog, name) && !find_colour(name))
        throw unknown_pattern(trim(text));
    return {name};
}

void lay_out(const Pattern& pattern, const Scene& scene, Canvas& canvas) {
    const Rect all = canvas.bounds();
    if (const Image* image = pattern.image.get()) {
        if (image->width != all.width || image->height != all.height)
            throw bad_input("{} is {}x{}, but the display is {}x{}", pattern.name, image->width,
                            image->height, all.width, all.height);
    } else if (const PatternInfo* entry = find_by(catalog, &PatternInfo::name, pattern.name)) {
        entry->lay_out(canvas, scene);
    } else if (const std::optional<Colour> colour = find_colour(pattern.name)) {
        canvas.fill(all, *colour);
    } else {
        throw unknown_pattern(pattern.name);
    }
    if (pattern.crosshair)
        canvas.crosshair(pattern.crosshair->x, pattern.crosshair->y);
}

void draw(const Pattern& pattern, const Scene& scene, const Surface& surface,
          const Kernels& kernels) {
    Canvas canvas(surface.width, surface.height, surface.format);
    lay_out(pattern, scene, canvas);
    rasterise(canvas, pattern.image.get(), surface, kernels);
}

} // namespace panelctl
