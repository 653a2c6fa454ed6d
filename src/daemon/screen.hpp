#pragma once

#include "board/board.hpp"
#include "daemon/settings.hpp"

namespace panelctl {

/// Keeps the right picture in the display's buffers.
class Screen {
public:
    /// Draws the first picture at once.
    Screen(const Settings& settings, Board& board);

    /// With `cycle`, moves on to the next pattern that often.
    void show(Pattern pattern, std::optional<Duration> cycle = std::nullopt);

    /// Has the picture flipped in again, after someone else had the display.
    void redraw() { stale_ = true; }

    /// Draws and flips what is due, and returns when there is more to do. Call it only between
    /// sequences. Throws if a flip takes longer than `timeout`.
    TimePoint advance(const Mode& mode, bool signal_runs, Duration timeout);

    /// Whether the pattern that was last asked for is in the front buffer.
    bool settled() const { return !stale_ && (!flip_at_ || frames_ > 1); }

    const Pattern& pattern() const { return pattern_; }
    std::optional<Duration> cycle() const { return cycle_; }
    std::uint64_t frames() const { return frames_; }
    std::uint64_t missed() const { return missed_; }

private:
    void present(const Mode& mode);
    void count_missed(const Vblank& vblank);
    TimePoint move_on_at() const;
    void move_on();

    const Settings& settings_;
    Display& display_;
    Clock& clock_;

    Pattern pattern_;
    std::optional<Duration> cycle_;
    TimePoint since_;
    Mode drawn_mode_;
    bool stale_ = true;
    std::optional<TimePoint> flip_at_; ///< Set while a flip is on its way.
    std::optional<Vblank> last_vblank_;
    std::uint64_t frames_ = 0;
    std::uint64_t missed_ = 0;
};

} // namespace panelctl
