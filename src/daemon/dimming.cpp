#include "daemon/dimming.hpp"

#include <algorithm>
#include <cmath>

namespace panelctl {
namespace {

constexpr Duration fade_step = std::chrono::milliseconds(10);

/// Below what a step can mean, and above what adding steps loses to rounding.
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

    const int sign = strip_sign(digits, '+') ? 1 : strip_sign(digits, '-') ? -1 : 0;
    if (digits.ends_with('%'))
        digits.remove_suffix(1);
    const auto value = to_number(digits);
    if (!value || digits.find_first_of("+-") != std::string_view::npos)
        throw bad_input("\"{}\" is not a level. Write 50, 12.5%, +10%, 10%-, on or off.", text);
    if (*value > 100)
        throw bad_input("\"{}\" is above 100. A level is a percentage.", text);
    return sign ? LevelChange{Kind::relative, sign * *value} : LevelChange{Kind::absolute, *value};
}

Dimming::Dimming(const Backlight& rules, const DutyRange& duty, bool dimmable, double last_lit)
    : duty_(duty), uneven_below_(rules.uneven_below_percent), dimmable_(dimmable),
      last_lit_(allowed(last_lit > 0 ? last_lit : 100)) {}

double Dimming::allowed(double percent) const {
    return dimmable_ ? duty_.nearest(percent) : percent > 0 ? 100 : 0;
}

std::optional<std::string> Dimming::change(LevelChange change, bool perceptual, Duration fade,
                                           TimePoint now) {
    const bool relative = change.kind == LevelChange::Kind::relative;
    double asked = change.percent;
    if (relative) {
        asked += perceptual ? lightness_of(target_) : target_;
        asked = asked < tolerance ? 0 : std::min(asked, 100.0);
    }
    if (perceptual)
        asked = duty_for_lightness(asked);
    if (change.kind == LevelChange::Kind::last_lit)
        asked = last_lit_;

    double level = allowed(asked);
    // A small step would fall back from the forbidden gap below 100% for ever. Take it across.
    if (relative && std::abs(level - target_) < tolerance && asked > level + tolerance)
        level = allowed(100);
    else if (relative && target_ == 100 && level == 100 && asked < 100 - tolerance && dimmable_)
        level = duty_.band_top();

    from_ = this->level(now);
    target_ = level;
    last_lit_ = level > 0 ? level : last_lit_;
    fade_start_ = now;
    fade_end_ = now + fade;

    if (std::abs(level - asked) > tolerance && !dimmable_)
        return "no PWM is wired, so the backlight is either off or at 100%";
    if (std::abs(level - asked) > tolerance)
        return fmt::format("{}% is outside the datasheet, which allows {} at this PWM frequency. "
                           "Using {}%.",
                           format_number(asked), duty_.describe(), format_number(level));
    if (level > 0 && level < uneven_below_)
        return fmt::format("below {}% the backlight may be uneven", format_number(uneven_below_));
    return std::nullopt;
}

double Dimming::level(TimePoint now) const {
    if (now >= fade_end_ || from_ == target_)
        return target_;
    // To or from off, the fade spends its whole time on the levels that exist.
    const double least = allowed(tolerance);
    const double share = to_ms(now - fade_start_) / to_ms(fade_end_ - fade_start_);
    return allowed(duty_for_lightness(std::lerp(lightness_of(std::max(from_, least)),
                                                lightness_of(std::max(target_, least)), share)));
}

TimePoint Dimming::next_step(TimePoint now) const {
    return now < fade_end_ ? std::min(fade_end_, now + fade_step) : never;
}

} // namespace panelctl
