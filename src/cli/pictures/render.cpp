#include "cli/board_flags.hpp"
#include "cli/commands.hpp"
#include "cli/mode_flags.hpp"
#include "cli/output.hpp"
#include "cli/pictures/pattern_flags.hpp"
#include "panel/catalog.hpp"
#include "render/fault.hpp"
#include "render/png.hpp"

#include <nlohmann/json.hpp>

#include <cstdio>

namespace panelctl {
namespace {

/// Only a board file that is named counts, so that a picture does not depend on the machine.
Wiring::Display requested_display(const Arguments& arguments) {
    const std::optional<std::string> path = arguments.text(board_option.name);
    return path ? read_board_file(*path).display : Wiring::Display{};
}

PixelFormat requested_format(const Wiring::Display& display, const Arguments& arguments) {
    const bool narrow = display.pixel_format == name_of(PixelFormat::rgb565);
    return requested_pixel_format(arguments).value_or(narrow ? PixelFormat::rgb565
                                                             : PixelFormat::xrgb8888);
}

std::string requested_mapping(const Panel& panel, const Wiring::Display& display,
                              const Arguments& arguments) {
    if (!arguments.has("--mapping"))
        return display.mapping;
    std::string mapping = lower(arguments.required("--mapping"));
    if (panel.link.type != Link::Type::lvds)
        throw bad_input("--mapping is for LVDS, and {} has {}", panel.name, panel.link.describe());
    if (!contains(lvds_mappings(), mapping))
        throw bad_input("--mapping: unknown mapping \"{}\". {}", mapping,
                        suggest(mapping, lvds_mappings()));
    return mapping;
}

Image drawn(const Pattern& pattern, const Scene& scene, PixelFormat format) {
    Image image = Image::black(scene.panel.width(), scene.panel.height());
    Surface surface = image.surface();
    surface.format = format;
    draw(pattern, scene, surface);
    if (format != PixelFormat::xrgb8888)
        return read_back(surface);
    return image;
}

Exit render(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const std::string output = arguments.required("--output");
    if (output != "-")
        require_writable(output);
    else if (arguments.json())
        throw bad_input("--json and -o - both need standard output. Name a file for the picture.");

    const Wiring::Display display = requested_display(arguments);
    const Scene scene{panel, requested_mode(panel, arguments),
                      requested_mapping(panel, display, arguments)};
    const PixelFormat format = requested_format(display, arguments);
    const Pattern pattern =
        load_pattern(arguments.required("PATTERN"), panel.width(), panel.height(), arguments,
                     display.rotation.value_or(panel.glass.rotation.value_or(0)));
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
        {"--fault", "NAME", "As a panel with this fault would show it: see panelctl-patterns(7)"},
        {"--mapping", "NAME", "What the LVDS link sends: vesa-24, jeida-24 or jeida-18"},
        {board_option.name, "FILE", "A board file, for its rotation, mapping and pixel format"},
        pixel_format_option,
        fit_option,
    };
    return {"render", "Draw a pattern to a PNG file", concat({options, mode_options()}), render};
}

} // namespace panelctl
