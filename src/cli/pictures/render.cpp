#include "cli/commands.hpp"

#include <cstdio>

namespace panelctl {
namespace {

Image drawn(const Pattern& pattern, const Scene& scene, PixelFormat format) {
    Image image = Image::black(scene.panel.width(), scene.panel.height());
    Surface surface = image.surface();
    surface.format = format;
    draw(pattern, scene, surface);
    return read_back(surface);
}

Exit render(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const std::string output = arguments.required("--output");
    if (output != "-")
        require_writable(output);
    else if (arguments.json())
        throw bad_input("--json and -o - both need standard output. Name a file for the picture.");

    // Only a board file that is named counts, so that a picture does not depend on the machine.
    const Wiring wiring = with_mapping_flag(wiring_from_flags(arguments), panel, arguments);
    const Scene scene{panel, requested_mode(panel, arguments), wiring.display.mapping};
    const PixelFormat format =
        requested_pixel_format(arguments).value_or(pixel_format_named(wiring.display.pixel_format));
    const Pattern pattern = load_pattern(arguments.required("PATTERN"), panel.width(),
                                         panel.height(), arguments, mounting_of(panel, wiring));
    Image image = drawn(pattern, scene, format);
    const std::optional<std::string> fault = arguments.text("--fault");
    if (fault)
        apply_fault(*fault, scene, image);

    const std::string png = encode_png(image);
    if (output == "-")
        std::fwrite(png.data(), 1, png.size(), stdout);
    else
        write_atomically(output, png);
    if (arguments.json())
        print_json({{"file", output},
                    {"pattern", pattern.name},
                    {"width", image.width},
                    {"height", image.height},
                    {"format", name_of(format)},
                    {"fault", fault ? Json(lower(*fault)) : Json()}});
    return Exit::ok;
}

} // namespace

Command render_command() {
    const Options options{
        panel_operand,
        {"PATTERN", nullptr, "A pattern, a colour or a PNG file"},
        {"-o,--output", "FILE", "The PNG file to write; - is standard output"},
        {"--fault", "NAME",
         "Draw what a panel with this fault would show; see panelctl-patterns(7)"},
        {"--mapping", "NAME",
         "The LVDS mapping that the board sends: vesa-24, jeida-24 or jeida-18"},
        {board_option.name, "FILE", "A board file, for its rotation, mapping and pixel format"},
        pixel_format_option,
        fit_option,
    };
    return {"render", "Draw a pattern to a PNG file", concat({options, mode_options()}), render};
}

} // namespace panelctl
