// A Raspberry Pi's config.txt.

#include "formats/export/writers.hpp"

namespace panelctl {

void write_rpi_config(const ExportRequest& request, Export& out) {
    const auto& [clock_khz, h, v] = request.mode;
    const Link& link = request.panel.link;
    // One subject to a line keeps each under the firmware's limit of 80 characters.
    out.content = fmt::format(
        "dtoverlay=vc4-kms-v3d\ndtoverlay=vc4-kms-dpi-generic\ndtparam=clock-frequency={}\n",
        clock_khz * 1000);
    for (const auto& [prefix, axis] : {std::pair{'h', h}, {'v', v}})
        out.content +=
            fmt::format("dtparam={0}active={1},{0}fp={2},{0}sync={3},{0}bp={4}\n", prefix,
                        axis.active, axis.front_porch, axis.sync, axis.back_porch);
    Strings switches;
    for (const auto& [name, on] : {std::pair{"rgb888", bits_sent(request) == 8},
                                   {"hsync-invert", !h.sync_high},
                                   {"vsync-invert", !v.sync_high},
                                   {"de-invert", !link.de_high},
                                   {"pixclk-invert", link.samples_on_rising_edge}})
        if (on)
            switches.emplace_back(name);
    if (!switches.empty())
        out.content += fmt::format("dtparam={}\n", join(switches, ","));
    if (const Glass& glass = request.panel.glass; glass.width_mm && glass.height_mm)
        out.content += fmt::format("dtparam=width-mm={:.0f},height-mm={:.0f}\n", *glass.width_mm,
                                   *glass.height_mm);
    if (const int degrees = request.board.rotation.value_or(0); degrees != 0)
        out.content += fmt::format("dtparam=rotate={}\n", degrees);

    out.carried = {"de", "samples_on", "rotation"};
    if (link.type == Link::Type::lvds)
        out.warn("the Pi's DPI output is parallel, so this LVDS panel needs a transmitter");
}

} // namespace panelctl
