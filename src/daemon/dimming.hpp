#pragma once

#include "panel/duty.hpp"

namespace panelctl {

/// A value as brightnessctl users write it.
struct LevelChange {
    enum class Kind { absolute, relative, last_lit };

    Kind kind = Kind::absolute;
    double percent = 0;

    /// "50", "12.5%", "+10%", "10%-", "on" or "off". Throws bad input.
    static LevelChange parse(std::string_view text);
};

/// The backlight's level over time, in percent of duty. Every level is one the datasheet allows.
class Dimming {
public:
    /// Without `dimmable` there is only off and 100%. `last_lit` is what "on" gives until a level
    /// above 0 has been set.
    Dimming(const Backlight& rules, const DutyRange& duty, bool dimmable, double last_lit);

    /// Replaces any fade in progress. A relative step counts from that fade's target, so that no
    /// step is lost. Returns a remark if the level is not as asked or not advisable.
    std::optional<std::string> change(LevelChange change, bool perceptual, Duration fade,
                                      TimePoint now);

    double level(TimePoint now) const;
    double target() const { return target_; }
    double last_lit() const { return last_lit_; }

    /// When level() is worth applying again.
    TimePoint next_step(TimePoint now) const;

private:
    double allowed(double percent) const;

    DutyRange duty_;
    double uneven_below_;
    bool dimmable_;
    double last_lit_;
    double from_ = 0;
    double target_ = 0;
    TimePoint fade_start_;
    TimePoint fade_end_;
};

} // namespace panelctl
