// The formats that hold a mode and nothing else, for other tools' command lines.

#include "formats/export/writers.hpp"

namespace panelctl {

void write_modeline(const ExportRequest& request, Export& out) {
    const auto& [clock_khz, h, v] = request.mode;
    out.content =
        fmt::format("Modeline \"{}x{}_{:.2f}\" {:.3f} {} {} {} {} {} {} {} {} {}hsync {}vsync\n",
                    h.active, v.active, request.mode.refresh_hz(), clock_khz / 1e3, h.active,
                    h.sync_start(), h.sync_end(), h.total(), v.active, v.sync_start(), v.sync_end(),
                    v.total(), h.sync_high ? '+' : '-', v.sync_high ? '+' : '-');
}

void write_kmstest(const ExportRequest& request, Export& out) {
    out.content = std::to_string(request.mode.clock_khz * 1000);
    for (const Axis& axis : {request.mode.h, request.mode.v})
        out.content += fmt::format(",{}/{}/{}/{}/{}", axis.active, axis.front_porch, axis.sync,
                                   axis.back_porch, axis.sync_high ? '+' : '-');
    out.content += '\n';
}

void write_fbset(const ExportRequest& request, Export& out) {
    const auto& [clock_khz, h, v] = request.mode;
    const double exact = 1e9 / clock_khz;
    const double nearest = std::round(exact);
    const std::array periods{nearest, nearest < exact ? nearest + 1 : nearest - 1};
    const double period = periods.at(
        choose_clock(request, out, {khz_of_period(periods[0]), khz_of_period(periods[1])}));
    out.content = fmt::format("mode \"{0}x{1}-{2:.0f}\"\n"
                              "    geometry {0} {1} {0} {1} 32\n",
                              h.active, v.active, out.mode.refresh_hz());
    out.content +=
        fmt::format("    timings {:.0f} {} {} {} {} {} {}\n"
                    "    hsync {}\n"
                    "    vsync {}\n"
                    "endmode\n",
                    period, h.back_porch, h.front_porch, v.back_porch, v.front_porch, h.sync,
                    v.sync, h.sync_high ? "high" : "low", v.sync_high ? "high" : "low");
}

} // namespace panelctl
