#pragma once

#include "board/board.hpp"
#include "panel/check.hpp"

namespace panelctl {

/// Measures the pixel clock of a video signal that has just started, from the times of its frames.
/// It runs during the delay before the backlight, so it usually costs no time.
///
/// Timestamps scatter, and a good board must never be refused. So the clock counts as outside the
/// datasheet only if four frames in five are too fast, or four in five too slow.
class ClockCheck {
public:
    struct Verdict {
        std::optional<double> refresh_hz; ///< The median. Unset if the frames vary too much.
        std::optional<Error> problem; ///< Has exit status 3 if the clock is outside the datasheet.
    };

    /// Requests the first vblank events. `panel` and `display` must outlive it.
    ClockCheck(const Panel& panel, const Mode& mode, Display& display, TimePoint now);

    /// Takes the vblank events that have arrived, and requests more if they are needed.
    void collect();

    /// Returns nothing while more frames could change the verdict, unless `now_or_never` is set.
    std::optional<Verdict> judge(bool now_or_never) const;

    /// When to stop waiting for more frames.
    TimePoint deadline() const { return deadline_; }

private:
    Strings violations_at(double refresh_hz) const;

    const Panel& panel_;
    Mode mode_;
    std::vector<Check> mode_checks_; ///< Of `mode_` as it was requested.
    Display& display_;
    TimePoint deadline_;
    int awaited_ = 0; ///< Events that were requested and have not arrived.
    std::optional<TimePoint> last_;
    std::vector<double> rates_hz_; ///< One for each frame, sorted.
};

/// Numbers vblanks from 0 by their times, which must increase. The median gap counts as one frame,
/// so a few frames may be missing. The kernel's own count is not used: see Vblank::count.
std::vector<long> frame_numbers(std::span<const Vblank> vblanks);

} // namespace panelctl
