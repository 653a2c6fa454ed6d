#pragma once

#include "base/limits.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// The newest version of the panel file. panelctl-panel(5) describes it.
constexpr int panel_format = 1;

/// `text` comes from decode_text(); `origin` is the file's path. Throws bad input.
Panel parse_panel(std::string text, const std::string& origin);

/// Opens one of the file's tables, and notes which of its values are assumed: those that it lists
/// as such, and those of `defaulted` that it leaves out.
Table open_section(const Table& file, const std::string& name, Strings keys,
                   const Strings& defaulted, Panel& panel);

/// Reads [sequence] and [spi], after the rest of the panel, and works out the delays of [power]
/// that the sequences imply. Throws bad input that names the step unless:
///  - `up` switches on vdd, the video signal and the backlight in that order, and nothing off;
///  - `down` switches nothing on, and leaves nothing on or high;
///  - pins are high, commands are sent and the video signal runs only while vdd is on;
///  - frames are counted only while the video signal runs.
void read_sequence(const Table& file, Panel& panel);

/// The key "rotation", which a board file has too.
std::optional<int> read_rotation(const Table& table);

/// A row of one of the file's tables, for code that reads, writes or prints them all.
template <class Section>
struct Row {
    std::string_view key;
    Range Section::*range;
};

/// In the file, "h_" or "v_" goes before these keys.
constexpr std::array<Row<AxisTable>, 5> axis_rows{{
    {"total", &AxisTable::total},
    {"front_porch", &AxisTable::front_porch},
    {"sync", &AxisTable::sync},
    {"back_porch", &AxisTable::back_porch},
    {"start", &AxisTable::start},
}};

constexpr std::array<Row<Power>, 7> power_rows{{
    {"vdd_rise_ms", &Power::vdd_rise_ms},
    {"vdd_to_signal_ms", &Power::vdd_to_signal_ms},
    {"signal_to_backlight_ms", &Power::signal_to_backlight_ms},
    {"backlight_to_signal_off_ms", &Power::backlight_to_signal_off_ms},
    {"signal_to_vdd_off_ms", &Power::signal_to_vdd_off_ms},
    {"vdd_fall_ms", &Power::vdd_fall_ms},
    {"vdd_off_ms", &Power::vdd_off_ms},
}};

constexpr Bounds clock_bounds{0.1, limits::clock_mhz, "MHz"};
constexpr Bounds refresh_bounds{1, 1000, "Hz"};
constexpr Bounds pwm_bounds{20, 1e6, "Hz"};
constexpr Bounds count_bounds{0, limits::total_pixels};
constexpr Bounds delay_bounds{0, limits::delay_ms, "ms"};

} // namespace panelctl
