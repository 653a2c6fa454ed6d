#pragma once

#include "base/error.hpp"
#include "base/units.hpp"

namespace panelctl {

/// One direction of a mode: clocks for the horizontal, lines for the vertical.
struct Axis {
    int active = 0;
    int front_porch = 0;
    int sync = 0;
    int back_porch = 0;
    bool sync_high = false;

    int sync_start() const { return active + front_porch; }
    int sync_end() const { return sync_start() + sync; }
    int total() const { return sync_end() + back_porch; }

    /// From the running positions that KMS and modelines use.
    static Axis from_positions(int active, int sync_start, int sync_end, int total,
                               bool sync_high) {
        return {active, sync_start - active, sync_end - sync_start, total - sync_end, sync_high};
    }

    bool operator==(const Axis&) const = default;
};

/// A mode as KMS sees it: all channels of the link together.
struct Mode {
    int clock_khz = 0;
    Axis h;
    Axis v;

    double clock_mhz() const { return clock_khz / 1e3; }
    double line_khz() const { return static_cast<double>(clock_khz) / h.total(); }
    double line_us() const { return 1e3 / line_khz(); }
    double refresh_hz() const { return line_khz() * 1e3 / v.total(); }
    Duration frame_time() const { return from_ms(1e3 / refresh_hz()); }

    /// "800x600, 40 MHz, 1056x628, 60.317 Hz"
    std::string describe() const {
        return fmt::format("{}x{}, {} MHz, {}x{}, {:.3f} Hz", h.active, v.active,
                           format_number(clock_mhz()), h.total(), v.total(), refresh_hz());
    }

    bool operator==(const Mode&) const = default;
};

/// The clock for a period in picoseconds, which is how fbdev gives it.
inline int khz_of_period(double picoseconds) {
    return static_cast<int>(std::lround(1e9 / picoseconds));
}

} // namespace panelctl
