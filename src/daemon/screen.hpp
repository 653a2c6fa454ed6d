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

    /// Shows `pattern` until give_back() or the next show(). The saver waits meanwhile.
    void lend(Pattern pattern);
    void give_back();

    /// The signal is not ours for now. When it is again, the picture is drawn anew: another master
    /// may have shown its own, and on bochs a modeset wipes the video memory.
    void suspend();

    /// Draws and flips what is due, and returns when there is more to do. Throws if a flip takes
    /// longer than `timeout`.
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
    std::optional<std::pair<Pattern, std::optional<Duration>>> lender_; ///< What lend() replaced.
    TimePoint since_;
    bool stale_ = true;
    bool suspended_ = false;
    std::optional<TimePoint> flip_at_; ///< Set while a flip is on its way.
    std::optional<Vblank> last_vblank_;
    std::uint64_t frames_ = 0;
    std::uint64_t missed_ = 0;
};

} // namespace panelctl
