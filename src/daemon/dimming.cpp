#include "daemon/dimming.hpp"

namespace panelctl {
namespace {

constexpr Duration fade_step = std::chrono::milliseconds(10);

/// Smaller than any useful step, and larger than the rounding error of a sum of steps.
constexpr double tolerance = 1e-6;

bool strip_sign(std::string_view& text, char sign) {
    if (text.starts_with(sign))
        text.remove_prefix(1);
    else if (text.ends_with(sign))
        text.remove_suffix(1);
    else
        return false;
    return true;
}

} // namespace

LevelChange LevelChange::parse(std::string_view text) {
    std::string_view digits = trim(text);
    if (equal_ignoring_case(digits, "on"))
        return {Kind::last_lit};
    if (equal_ignoring_case(digits, "off"))
        return {Kind::absolute, 0};
    if (equal_ignoring_case(digits, "restore"))
        return {Kind::restore};

    const int sign = strip_sign(digits, '+') ? 1 : strip_sign(digits, '-') ? -1 : 0;
    if (digits.ends_with('%'))
        digits.remove_suffix(1);
    const auto value = to_number(digits);
    if (!value || digits.find_first_of("+-") != std::string_view::npos)
        throw bad_input("\"{}\" is not a level. Write 50, 12.5%, +10%, 10%-, on, off or restore.",
                        text);
    if (*value > 100)
        throw bad_input("\"{}\" is above 100. A level is a percentage.", text);
    return sign ? LevelChange{Kind::relative, sign * *value} : LevelChange{Kind::absolute, *value};
}

Dimming::Dimming(const Backlight& rules, const DutyRange& duty, bool dimmable, double last_lit)
    : duty_(duty), uneven_below_(rules.uneven_below_percent), dimmable_(dimmable),
      last_lit_(nearest_allowed(last_lit > 0 ? last_lit : 100)) {}

double Dimming::nearest_allowed(double percent) const {
    return dimmable_ ? duty_.nearest(percent) : percent > 0 ? 100 : 0;
}

double Dimming::level_after_step(const LevelChange& step, bool perceptual) const {
    const auto as_duty = [&](double value) {
        return perceptual ? duty_for_lightness(value) : value;
    };
    const double sum = step.percent + (perceptual ? lightness_of(target_) : target_);
    const double floor = std::min(target_, as_duty(step.min_percent));
    const double asked = std::max(floor, as_duty(sum < tolerance ? 0 : std::min(sum, 100.0)));

    double level = nearest_allowed(asked);
    // A datasheet may forbid the duties just below 100%. A small step must jump over that gap.
    if (std::abs(level - target_) < tolerance && asked > level + tolerance)
        level = nearest_allowed(100);
    else if (target_ == 100 && level == 100 && asked < 100 - tolerance && dimmable_)
        level = duty_.band_top();
    return level < floor - tolerance ? target_ : level;
}

void Dimming::start_fade(double target, Duration fade, TimePoint now) {
    fade_from_ = level(now);
    target_ = target;
    fade_start_ = now;
    fade_end_ = now + fade;
}

std::optional<std::string> Dimming::change(LevelChange change, bool perceptual, Duration fade,
                                           TimePoint now) {
    if (change.kind == LevelChange::Kind::restore) {
        if (const auto level = std::exchange(level_to_restore_, std::nullopt))
            start_fade(*level, fade, now);
        return std::nullopt;
    }
    const bool is_step = change.kind == LevelChange::Kind::relative;
    const double asked = is_step ? level_after_step(change, perceptual)
                         : change.kind == LevelChange::Kind::last_lit ? last_lit_
                         : perceptual ? duty_for_lightness(change.percent)
                                      : change.percent;
    const double before = target_;
    const double level = nearest_allowed(asked);
    start_fade(level, fade, now);
    if (change.temporary) {
        level_to_restore_ = level_to_restore_.value_or(before);
    } else {
        level_to_restore_.reset();
        last_lit_ = level > 0 ? level : last_lit_;
    }

    if (std::abs(level - asked) > tolerance && !dimmable_)
        return "no PWM is wired, so the backlight is either off or at 100%";
    if (std::abs(level - asked) > tolerance)
        return fmt::format("{}% is outside the datasheet, which allows {} at this PWM frequency. "
                           "Using {}%.",
                           format_number(asked), duty_.describe(), format_number(level));
    const auto is_uneven = [&](double percent) { return percent > 0 && percent < uneven_below_; };
    if (is_uneven(level) && !(is_step && is_uneven(before)))
        return fmt::format("below {}% the backlight may be uneven", format_number(uneven_below_));
    return std::nullopt;
}

double Dimming::level(TimePoint now) const {
    if (now >= fade_end_ || fade_from_ == target_)
        return target_;
    // A fade to or from off ends or starts at the lowest allowed level, and not at 0.
    const double least = nearest_allowed(tolerance);
    const double share = to_ms(now - fade_start_) / to_ms(fade_end_ - fade_start_);
    return nearest_allowed(duty_for_lightness(std::lerp(
        lightness_of(std::max(fade_from_, least)), lightness_of(std::max(target_, least)), share)));
}

TimePoint Dimming::next_step(TimePoint now) const {
    return now < fade_end_ ? std::min(fade_end_, now + fade_step) : never;
}

} // namespace panelctl
