#include "cli/run/connection.hpp"

#include "board/linux/board.hpp"
#include "board/linux/kms_display.hpp"
#include "formats/import/import.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

SourceAxis source_axis(const Axis& axis) {
    SourceAxis source =
        SourceAxis::from_counts(axis.active, axis.front_porch, axis.sync, axis.back_porch);
    source.sync_high = axis.sync_high;
    return source;
}

} // namespace

Panel panel_from_kernel(const Wiring& wiring, DeviceWait& device_wait) {
    const Output output = await_output(wiring, nullptr, device_wait);
    const auto mode = preferred_mode(output);
    if (!mode)
        throw failure("the kernel lists no mode for {}", output.describe())
            .advise("Name the panel: `panelctl list` has the known ones.");

    SourceTiming timing{.format = "the kernel's preferred mode", .place = output.describe()};
    timing.set_clock({.typ = mode->clock_mhz()}, "MHz");
    timing.h = source_axis(mode->h);
    timing.v = source_axis(mode->v);
    timing.model = "the kernel's panel on " + output.connector.name;
    timing.link = link_of_connector(output.connector.name);
    if (const auto kernel = find_kernel_panel(output); kernel && !kernel->mapping.empty())
        timing.set_mapping(kernel->mapping);

    Panel panel = parse_panel(imported_panel_file(timing), output.connector.name + ".toml");
    panel.from_kernel = true;
    return panel;
}

} // namespace panelctl
