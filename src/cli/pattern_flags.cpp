#include "cli/flags.hpp"

namespace panelctl {
namespace {

/// By its spelling alone, so that a stray file called "red" cannot change what `red` means.
bool names_a_file(std::string_view word) {
    return word == "-" || word.find_first_of("./") != std::string_view::npos;
}

} // namespace

std::optional<PixelFormat> requested_pixel_format(const Arguments& arguments) {
    const auto name = arguments.choice(pixel_format_option.name, {"xrgb8888", "rgb565"});
    return name ? std::optional(pixel_format_named(*name)) : std::nullopt;
}

Pattern load_pattern(const std::string& name_or_png_path, int width, int height,
                     const Arguments& arguments, int rotation) {
    if (!names_a_file(name_or_png_path))
        return parse_pattern(name_or_png_path);

    const Path path = name_or_png_path;
    const bool fit = arguments.has(fit_option.name);
    Image image;
    try {
        image = decode_png(read_bytes(path, limits::png_bytes), display_name(path));
    } catch (const Error& error) {
        if (!arguments.has("--handover"))
            throw;
        warn("showing a black screen instead of the picture: {}", error.what());
        return parse_pattern("black");
    }
    const bool on_its_side = rotation % 180 != 0;
    if (on_its_side)
        std::swap(width, height);
    if (!fit && (image.width > width || image.height > height))
        note("{} is {}x{} and the panel {}x{}{}, so its edges are cut off. --fit scales it.",
             display_name(path), image.width, image.height, width, height,
             on_its_side ? " as it is mounted" : "");
    Image upright = (fit ? fitted : centred)(image, width, height);
    return {display_name(path.filename()),
            std::make_shared<Image>(turned_clockwise(std::move(upright), rotation))};
}

} // namespace panelctl
