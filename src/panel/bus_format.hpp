#pragma once

#include "base/lists.hpp"

#include <cstdint>
#include <string_view>

namespace panelctl {

/// A media bus format of the kernel, in a panel file's terms.
struct BusFormat {
    std::string_view name;
    std::string_view mapping; ///< Empty for a parallel bus.
    int bits;
    std::uint32_t code;
};

/// Of the parallel formats with the same depth, the last is the usual one.
constexpr std::array<BusFormat, 10> bus_formats{{
    {"MEDIA_BUS_FMT_Y8_1X8", "", 8, 0x2001},
    {"MEDIA_BUS_FMT_RGB888_3X8", "", 8, 0x101c},
    {"MEDIA_BUS_FMT_RGB888_3X8_DELTA", "", 8, 0x101d},
    {"MEDIA_BUS_FMT_RGB565_1X16", "", 6, 0x1017},
    {"MEDIA_BUS_FMT_RGB888_1X7X4_SPWG", "vesa-24", 8, 0x1011},
    {"MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA", "jeida-24", 8, 0x1012},
    {"MEDIA_BUS_FMT_RGB666_1X7X3_SPWG", "jeida-18", 6, 0x1010},
    {"MEDIA_BUS_FMT_RGB888_1X24", "", 8, 0x100a},
    {"MEDIA_BUS_FMT_RGB666_1X24_CPADHI", "", 6, 0x1015},
    {"MEDIA_BUS_FMT_RGB666_1X18", "", 6, 0x1009},
}};

/// The format of this LVDS mapping, or with no mapping the usual parallel one of this depth.
constexpr const BusFormat& bus_format_for(std::string_view mapping, int bits) {
    const BusFormat* found = &bus_formats.back();
    for (const BusFormat& format : bus_formats)
        if (format.mapping == mapping && format.bits == bits)
            found = &format;
    return *found;
}

} // namespace panelctl
