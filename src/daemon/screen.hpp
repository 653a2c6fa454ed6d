#pragma once

#include "board/board.hpp"
#include "daemon/settings.hpp"

namespace panelctl {

/// Draws the current pattern into the display's buffers, and flips them.
class Screen {
public:
    /// Draws the first picture at once.
    Screen(const Settings& settings, Board& board);

    /// Shows `pattern`. With `cycle`, switches to the next pattern at that interval.
    void show(Pattern pattern, std::optional<Duration> cycle = std::nullopt);

    /// Shows `pattern` for a while: give_back() restores the old pattern, and show() replaces both.
    /// The screen saver is paused meanwhile.
    void lend(Pattern pattern);
    void give_back();

    /// Call while the video signal is off or another DRM master's. The picture is drawn again
    /// afterwards: that master may have shown its own, and on bochs a modeset wipes video memory.
    void suspend();

    /// Draws and flips what is due, and returns the time at which to call it again. Throws if a
    /// flip takes longer than `timeout`. `measured_hz` is the real refresh rate, if it is known.
    TimePoint advance(const Mode& mode, bool signal_runs, Duration timeout,
                      std::optional<double> measured_hz);

    /// Whether the pattern that was last asked for is in the front buffer.
    bool settled() const { return !needs_drawing_ && (!flip_at_ || frames_ > 1); }

    const Pattern& pattern() const { return pattern_; }
    std::optional<Duration> cycle() const { return cycle_; }
    std::uint64_t frames() const { return frames_; } ///< Drawn since the last show().
    std::uint64_t missed() const { return missed_; } ///< Vblanks that a moving pattern missed.

private:
    void present(const Mode& mode);
    void count_missed(const Vblank& vblank, std::optional<double> measured_hz);
    TimePoint next_pattern_due() const;
    void show_next_pattern();

    const Settings& settings_;
    Display& display_;
    Clock& clock_;

    Pattern pattern_;
    std::optional<Duration> cycle_;
    std::optional<std::pair<Pattern, std::optional<Duration>>> before_lend_;
    TimePoint shown_since_;
    bool needs_drawing_ = true;
    bool suspended_ = false;
    std::optional<TimePoint> flip_at_; ///< When the pending flip was asked for.
    std::optional<Vblank> last_vblank_;
    std::uint64_t frames_ = 0;
    std::uint64_t missed_ = 0;
};

} // namespace panelctl
