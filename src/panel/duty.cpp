#include "panel/duty.hpp"

namespace panelctl {
namespace {

/// The slope of the CIE curve's straight foot, which ends at lightness 8.
constexpr double cie_slope = 24389.0 / 27 / 100;

} // namespace

DutyRange::DutyRange(const Backlight& rules, double frequency_hz)
    : period_(from_ms(1e3 / frequency_hz)),
      least_(
          std::max({Duration(1),
                    std::chrono::ceil<Duration>(period_ * rules.duty_percent.min.value_or(0) / 100),
                    from_ms(rules.min_on_us / 1e3)})),
      most_(std::min(
          std::chrono::floor<Duration>(period_ * rules.duty_percent.max.value_or(100) / 100),
          period_ - from_ms(rules.min_off_us / 1e3))),
      full_allowed_(rules.duty_percent.allows(100)) {
    if (!has_band() && !full_allowed_)
        throw outside_datasheet("the datasheet allows no duty at {} Hz. Lower the PWM frequency.",
                                format_number(frequency_hz));
}

double DutyRange::percent(Duration on_time) const {
    return 100.0 * static_cast<double>(on_time.count()) / static_cast<double>(period_.count());
}

Duration DutyRange::on_time(double percent) const {
    return from_ms(to_ms(period_) * percent / 100);
}

bool DutyRange::allows(Duration on_time) const {
    return on_time == Duration(0) || (on_time >= least_ && on_time <= most_) ||
           (on_time == period_ && full_allowed_);
}

double DutyRange::nearest(double percent) const {
    if (percent <= 0)
        return 0;
    if (!has_band())
        return 100;
    const double in_band = std::clamp(percent, this->percent(least_), this->percent(most_));
    return full_allowed_ && 100 - percent < percent - in_band ? 100 : in_band;
}

std::string DutyRange::describe() const {
    if (!has_band())
        return "100% only";
    const std::string least = format_number(percent(least_), 2);
    const std::string most = format_number(percent(most_), 2);
    return (least == most ? least : least + " to " + most) +
           (full_allowed_ && most_ < period_ ? "%, or 100%" : "%");
}

Check check_pwm_frequency(const Backlight& rules, double frequency_hz) {
    return {"pwm_hz", "PWM frequency", frequency_hz, "Hz", rules.pwm_hz};
}

double lightness_of(double duty_percent) {
    const double foot = duty_percent * cie_slope;
    return foot <= 8 ? foot : 116 * std::cbrt(duty_percent / 100) - 16;
}

double duty_for_lightness(double lightness) {
    return lightness <= 8 ? lightness / cie_slope : 100 * std::pow((lightness + 16) / 116, 3);
}

} // namespace panelctl
