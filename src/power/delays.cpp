#include "power/delays.hpp"

namespace panelctl {
namespace {

Delay delay(const Power& power, const std::string& key, const Range& limit, double before_ms = 0) {
    const double least = limit.min.value_or(0) + before_ms;
    // A board that is slow to rise may leave no time that is surely right. Early is the greater
    // harm, so the wait stays, and the sequence reports the overrun.
    return {key, power.symbol(key), {.min = least, .max = limit.max}};
}

} // namespace

Delays::Delays(const Panel& panel, const Wiring& wiring) {
    const Power& power = panel.power;
    const double rise_ms = wiring.power.vdd_rise_ms.value_or(power.vdd_rise_ms.max.value_or(0));
    const double fall_ms = wiring.power.vdd_fall_ms.value_or(power.vdd_fall_ms.max.value_or(0));
    // With no BLEN the PWM is what goes dark, and it may first finish its period.
    const Wiring::Lamp& lamp = wiring.backlight;
    const double last_pulse_ms = lamp.pwm && !lamp.blen ? 1e3 / pwm_frequency(panel, wiring) : 0;

    vdd_rise = from_ms(rise_ms);
    vdd_to_signal = delay(power, "vdd_to_signal_ms", power.vdd_to_signal_ms, rise_ms);
    signal_to_backlight = delay(power, "signal_to_backlight_ms", power.signal_to_backlight_ms);
    backlight_to_signal_off =
        delay(power, "backlight_to_signal_off_ms", power.backlight_to_signal_off_ms, last_pulse_ms);
    signal_to_vdd_off = delay(power, "signal_to_vdd_off_ms", power.signal_to_vdd_off_ms);
    vdd_off = delay(power, "vdd_off_ms", power.vdd_off_ms, fall_ms);
}

} // namespace panelctl
