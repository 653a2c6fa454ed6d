#pragma once

#include "base/source_file.hpp"
#include "panel/bus_format.hpp"

#include <fmt/core.h>

/// Pasted source code comes without its headers. These stand in for them.
namespace panelctl {

/// Reads only a driver's own headers, which may hold its numbers. The kernel's are all in folders.
inline IncludeReader own_headers(const IncludeReader& includes) {
    return [&includes](const Include& include) {
        const bool is_own = include.name.find('/') == std::string::npos || include.name[0] == '.';
        return is_own ? includes(include) : SourceFile{};
    };
}

inline std::string bus_format_macros() {
    std::string text;
    for (const BusFormat& format : bus_formats)
        text += fmt::format("#define {} {}\n", format.name, format.code);
    return text;
}

inline std::string tree_macros() {
    std::string text =
        bus_format_macros() + "#define GPIO_ACTIVE_HIGH 0\n#define GPIO_ACTIVE_LOW 1\n";
    for (int pin = 0; pin < 32; ++pin)
        text += fmt::format("#define RK_P{}{} {}\n", "ABCD"[pin / 8], pin % 8, pin);
    return text + lower(text);
}

/// Flags stay undefined, because a driver's tables are read by the flags' names.
constexpr const char* driver_macros =
    "#define DRM_MODE(a, b, c, d, e, f, g, h, i, j, k, l, m, n) .type = b, .clock = c, "
    ".hdisplay = d, .hsync_start = e, .hsync_end = f, .htotal = g, .vdisplay = i, "
    ".vsync_start = j, .vsync_end = k, .vtotal = l, .flags = n\n"
    "#define KHZ2PICOS(a) (1000000000 / (a))\n#define khz2picos KHZ2PICOS\n";

inline std::string init_code_macros() {
    // clang-format off
    const std::map<std::string_view, std::map<std::string_view, int>> by_prefix{
        {"", {{"true", 1}, {"false", 0}, {"GPIO_PIN_SET", 1},
              {"portTICK_PERIOD_MS", 1}, {"portTICK_RATE_MS", 1}, {"GPIO_PIN_RESET", 0}}},
        {"MIPI_DCS_", {{"NOP", 0x00}, {"SOFT_RESET", 0x01}, {"ENTER_SLEEP_MODE", 0x10},
            {"EXIT_SLEEP_MODE", 0x11}, {"ENTER_PARTIAL_MODE", 0x12}, {"ENTER_NORMAL_MODE", 0x13},
            {"EXIT_INVERT_MODE", 0x20}, {"ENTER_INVERT_MODE", 0x21}, {"SET_GAMMA_CURVE", 0x26},
            {"SET_DISPLAY_OFF", 0x28}, {"SET_DISPLAY_ON", 0x29}, {"SET_COLUMN_ADDRESS", 0x2a},
            {"SET_PAGE_ADDRESS", 0x2b}, {"WRITE_MEMORY_START", 0x2c}, {"SET_PARTIAL_ROWS", 0x30},
            {"SET_TEAR_OFF", 0x34}, {"SET_TEAR_ON", 0x35}, {"SET_ADDRESS_MODE", 0x36},
            {"EXIT_IDLE_MODE", 0x38}, {"SET_PIXEL_FORMAT", 0x3a}, {"SET_DISPLAY_BRIGHTNESS", 0x51},
            {"WRITE_CONTROL_DISPLAY", 0x53}, {"WRITE_POWER_SAVE", 0x55},
            {"PIXEL_FMT_16BIT", 5}, {"PIXEL_FMT_18BIT", 6}, {"PIXEL_FMT_24BIT", 7}}},
        {"DRM_MODE_FLAG_", {{"PHSYNC", 1}, {"NHSYNC", 2}, {"PVSYNC", 4}, {"NVSYNC", 8}}},
        {"DRM_BUS_FLAG_", {{"DE_LOW", 1}, {"DE_HIGH", 2},
            {"PIXDATA_DRIVE_POSEDGE", 4}, {"PIXDATA_SAMPLE_NEGEDGE", 4},
            {"PIXDATA_DRIVE_NEGEDGE", 8}, {"PIXDATA_SAMPLE_POSEDGE", 8}}}};
    // clang-format on
    std::string text = "#define BIT(n) (1 << (n))\n#define pdMS_TO_TICKS(ms) (ms)\n";
    for (const auto& [prefix, values] : by_prefix)
        for (const auto& [name, value] : values)
            text += fmt::format("#define {}{} {}\n", prefix, name, value);
    return text + bus_format_macros();
}

} // namespace panelctl
