#pragma once

#include "board/board.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// Times the frames of a signal that has just started, while the backlight has to wait anyway.
///
/// A sound board must never be refused, and timestamps scatter, so it judges single frames and not
/// their mean: only if four in five are outside the datasheet, on one side, is the clock.
class ClockCheck {
public:
    struct Verdict {
        std::optional<double> refresh_hz; ///< The median, if the frames agree well enough on it.
        std::optional<Error> problem;     ///< With status 3 if it is clearly outside the datasheet.
    };

    /// Asks for the first vblanks. `panel` and `display` must outlive it.
    ClockCheck(const Panel& panel, const Mode& mode, Display& display, TimePoint now);

    void collect();

    /// Gives nothing while more frames could change it, unless it has to be `now_or_never`.
    std::optional<Verdict> judge(bool now_or_never) const;

    /// When to judge, with however few frames.
    TimePoint deadline() const { return deadline_; }

private:
    Strings violations_at(double refresh_hz) const;

    const Panel& panel_;
    Mode mode_;
    Display& display_;
    TimePoint deadline_;
    int awaited_ = 0;
    std::optional<Vblank> last_;
    std::vector<double> rates_hz_; ///< Sorted.
};

} // namespace panelctl
