#pragma once

#include "fit/changes.hpp"

/// Making the board's PWM backlight suit the new panel.
namespace panelctl {

/// Some boards invert their PWM by listing the brightness levels from high to low.
bool has_falling_levels(const TreeBacklight& backlight);

/// The tree's own frequency, if the user states none and the panel allows it. Otherwise `board`'s.
double choose_pwm_frequency(const Panel& panel, const ExportBoard& board, const TreePwm& pwm,
                            ExportNotes& notes);

/// Gives a pwm-backlight a period and levels that the panel allows, unless it has them.
Changes retune_backlight(const FitRequest& request, const TreeBacklight& backlight);

} // namespace panelctl
