#pragma once

#include "panel/duty.hpp"

namespace panelctl {

/// A request to change the backlight level.
struct LevelChange {
    enum class Kind {
        absolute, ///< Go to `percent`.
        relative, ///< Step by `percent`, which may be negative.
        last_lit, ///< "on": go to Dimming::last_lit().
        restore,  ///< Undo the temporary changes, if there are any.
    };

    Kind kind = Kind::absolute;
    double percent = 0;
    double min_percent = 0; ///< A step down stops here.
    bool temporary = false; ///< The new level is not saved, and `restore` undoes it.

    /// "50", "12.5%", "+10%", "10%-", "on", "off" or "restore". Throws bad input.
    static LevelChange parse(std::string_view text);
};

/// The backlight's level over time, in percent of duty. Every level is one the datasheet allows.
class Dimming {
public:
    /// Without `dimmable` there is only off and 100%. `last_lit` is the level for "on" until a
    /// level above 0 has been set.
    Dimming(const Backlight& rules, const DutyRange& duty, bool dimmable, double last_lit);

    /// Replaces any fade in progress. A step counts from that fade's target, so that no step is
    /// lost. With `perceptual`, the percentages of `change` are CIE lightness. Returns a note for
    /// the user if the level is not as asked or not advisable, but not if a step stops at a limit.
    std::optional<std::string> change(LevelChange change, bool perceptual, Duration fade,
                                      TimePoint now);

    double level(TimePoint now) const;
    double target() const { return target_; } ///< The level at the end of the fade.
    bool is_temporary() const { return level_to_restore_.has_value(); }

    /// The last level above 0 that was not temporary. This is the level to save.
    double last_lit() const { return last_lit_; }

    /// When a fade next changes level(), or `never`.
    TimePoint next_step(TimePoint now) const;

private:
    double nearest_allowed(double percent) const;
    double level_after_step(const LevelChange& step, bool perceptual) const;
    void start_fade(double target, Duration fade, TimePoint now);

    DutyRange duty_;
    double uneven_below_;
    bool dimmable_;
    double last_lit_;
    std::optional<double> level_to_restore_; ///< Set while the level is temporary.
    double fade_from_ = 0;
    double target_ = 0;
    TimePoint fade_start_;
    TimePoint fade_end_;
};

} // namespace panelctl
