#include "cli/run/connection.hpp"

#include "board/linux/board.hpp"
#include "board/linux/kms_display.hpp"
#include "formats/import/import.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {

Panel panel_from_kernel(const Wiring& wiring, DeviceWait& device_wait) {
    const Output output = await_output(wiring, nullptr, device_wait);
    const auto mode = preferred_mode(output);
    if (!mode)
        throw failure("the kernel lists no mode for {}", output.describe())
            .advise("Name the panel: `panelctl list` has the known ones.");

    SourceTiming timing{.format = "the kernel's preferred mode", .place = output.describe()};
    timing.set_clock({.typ = mode->clock_mhz()}, "MHz");
    for (const auto& [to, from] : {std::pair{&timing.h, mode->h}, {&timing.v, mode->v}}) {
        *to = SourceAxis::from_counts(from.active, from.front_porch, from.sync, from.back_porch);
        to->sync_high = from.sync_high;
    }
    timing.model = "the kernel's panel on " + output.connector.name;
    timing.link = link_of_connector(output.connector.name);
    if (const auto kernel = find_kernel_panel(output); kernel && !kernel->mapping.empty())
        timing.set_mapping(kernel->mapping);

    Panel panel = parse_panel(imported_panel_file(timing), output.connector.name + ".toml");
    panel.from_kernel = true;
    return panel;
}

} // namespace panelctl
