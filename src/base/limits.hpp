#pragma once

#include <cstddef>

/// Bounds on input, each above anything real. panelctl(1) lists them under LIMITS.
namespace panelctl::limits {

constexpr std::size_t settings_bytes = 1 << 20; ///< A panel file or a board file.
constexpr std::size_t text_bytes = 8 << 20;     ///< Any other text.
constexpr int nesting = 64;
constexpr std::size_t straps = 16;
constexpr int active_pixels = 8192; ///< Each way.
constexpr int total_pixels = 65535; ///< KMS holds totals in 16 bits.
constexpr double clock_mhz = 2000;  ///< In Hz it still fits 31 bits.
constexpr double delay_ms = 60'000;

} // namespace panelctl::limits
