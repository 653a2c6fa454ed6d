#pragma once

#include <array>
#include <string_view>

namespace panelctl {

/// A media bus format of the kernel, in a panel file's terms.
struct BusFormat {
    std::string_view name;
    std::string_view mapping; ///< Empty for a parallel bus.
    int bits;
};

constexpr std::array<BusFormat, 5> bus_formats{{
    {"MEDIA_BUS_FMT_RGB888_1X7X4_SPWG", "vesa-24", 8},
    {"MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA", "jeida-24", 8},
    {"MEDIA_BUS_FMT_RGB666_1X7X3_SPWG", "jeida-18", 6},
    {"MEDIA_BUS_FMT_RGB888_1X24", "", 8},
    {"MEDIA_BUS_FMT_RGB666_1X18", "", 6},
}};

} // namespace panelctl
