#include "daemon/screen.hpp"

namespace panelctl {

Screen::Screen(const Settings& settings, Board& board)
    : settings_(settings), display_(*board.display), clock_(*board.clock) {
    show(settings.pattern);
    // Into the front buffer, with no flip: the console may still be scanning out.
    draw(pattern_, {settings_.panel, settings.mode, settings_.wiring.display.mapping},
         display_.front_buffer());
    needs_drawing_ = false;
}

void Screen::show(Pattern pattern, std::optional<Duration> cycle) {
    pattern_ = std::move(pattern);
    cycle_ = cycle;
    before_lend_.reset();
    shown_since_ = clock_.now();
    needs_drawing_ = true;
    last_vblank_.reset();
    frames_ = missed_ = 0;
}

void Screen::lend(Pattern pattern) {
    auto before = before_lend_.value_or(std::pair(pattern_, cycle_));
    show(std::move(pattern));
    before_lend_ = std::move(before);
}

void Screen::give_back() {
    if (before_lend_)
        show(before_lend_->first, before_lend_->second);
}

void Screen::suspend() {
    suspended_ = true;
    flip_at_.reset();
    last_vblank_.reset();
}

TimePoint Screen::advance(const Mode& mode, bool signal_runs, Duration timeout,
                          std::optional<double> measured_hz) {
    if (signal_runs && std::exchange(suspended_, false)) {
        needs_drawing_ = true;
        shown_since_ = clock_.now();
    }
    if (flip_at_) {
        const auto vblank = display_.shown();
        if (!vblank && clock_.now() >= *flip_at_ + timeout)
            throw failure("a flip on {} never completed: its vblank has stopped. See dmesg.",
                          display_.name());
        if (!vblank)
            return *flip_at_ + timeout;
        flip_at_.reset();
        count_missed(*vblank, measured_hz);
    }

    if (signal_runs && clock_.now() >= next_pattern_due())
        show_next_pattern();
    if (!needs_drawing_) {
        if (!signal_runs || !pattern_.moves())
            return signal_runs ? next_pattern_due() : never;
        // Where flips complete at once, the clock has to set the pace.
        const TimePoint due = last_vblank_.value_or(Vblank{}).time + mode.frame_time();
        if (display_.vblank_source() == Display::VblankSource::none && clock_.now() < due)
            return due;
    }

    present(mode);
    if (!signal_runs)
        return never;
    flip_at_ = clock_.now();
    return display_.shown() ? *flip_at_ : *flip_at_ + timeout;
}

void Screen::present(const Mode& mode) {
    draw(pattern_, {settings_.panel, mode, settings_.wiring.display.mapping, frames_++, missed_},
         display_.back_buffer());
    display_.flip();
    needs_drawing_ = false;
}

/// The kernel's count is only the fallback: see Vblank::count.
void Screen::count_missed(const Vblank& vblank, std::optional<double> measured_hz) {
    const auto before = std::exchange(last_vblank_, vblank);
    if (!before || !pattern_.moves())
        return;
    const std::uint32_t frames =
        measured_hz ? std::lround(to_ms(vblank.time - before->time) * *measured_hz / 1e3)
                    : vblank.count - before->count;
    missed_ += frames > 0 ? frames - 1 : 0;
}

TimePoint Screen::next_pattern_due() const {
    if (cycle_)
        return shown_since_ + *cycle_;
    return settings_.saver && !before_lend_ && !pattern_.moves() ? shown_since_ + *settings_.saver
                                                                 : never;
}

void Screen::show_next_pattern() {
    const auto all = patterns();
    auto next = std::ranges::find(all, pattern_.name, &PatternInfo::name);
    Pattern pattern;
    do { // The saver skips moving patterns, since its timer does not run on them.
        next = next == all.end() || next + 1 == all.end() ? all.begin() : next + 1;
        pattern = parse_pattern(next->name);
    } while (!cycle_ && pattern.moves());
    show(std::move(pattern), cycle_);
}

} // namespace panelctl
