#pragma once

#include "panel/check.hpp"

namespace panelctl {

/// The duties that a backlight may be given at one PWM frequency: off, a band, and perhaps 100%.
class DutyRange {
public:
    DutyRange(const Backlight& rules, double frequency_hz);

    Duration period() const { return period_; }
    double percent(Duration on_time) const;
    Duration on_time(double percent) const;

    bool allows(Duration on_time) const;

    /// The allowed duty nearest to `percent`. Only 0 gives 0, so dimming never turns it off.
    double nearest(double percent) const;

    /// The top of the band, where the gap below 100% begins.
    double band_top() const { return has_band() ? percent(most_) : 100; }

    /// "5 to 99.9%, or 100%"
    std::string describe() const;

private:
    bool has_band() const { return least_ <= most_; }

    Duration period_;
    Duration least_;
    Duration most_;
    bool full_allowed_;
};

/// The PWM frequency beside the datasheet's range.
Check check_pwm_frequency(const Backlight& rules, double frequency_hz);

/// CIE 1976 lightness, which looks even to the eye, and its inverse. Both run from 0 to 100.
double lightness_of(double duty_percent);
double duty_for_lightness(double lightness);

} // namespace panelctl
