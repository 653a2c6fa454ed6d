#pragma once

#include "daemon/dimming.hpp"
#include "daemon/screen.hpp"
#include "power/sequencer.hpp"

namespace panelctl {

/// Vblanks being collected for `measure`.
struct Measurement {
    std::size_t wanted = 0;
    std::vector<Vblank> vblanks;
    std::optional<Error> error;
    TimePoint give_up_at;

    bool done() const { return error || vblanks.size() >= wanted; }
};

/// One claimed panel: its power, its picture and its backlight, and the rules between them.
/// A command that is refused throws, and changes nothing unless it says so.
class Session {
public:
    /// Draws the first picture and switches nothing. The arguments must outlive it.
    Session(const Settings& settings, const Plan& plan, Board& board, Progress& progress,
            double saved_level);

    void power_on();

    /// While an application runs the signal, the power-down waits for it to stop, unless `force` is
    /// set. Returns who that is.
    std::optional<Error> power_off(bool force);

    void release();
    void reclaim();
    void retime(const Mode& mode, bool force);
    void show(Pattern pattern, std::optional<Duration> cycle, bool borrowed = false);
    void give_back() { screen_.give_back(); }
    void send(std::string_view hex);
    void set_pin(const std::string& pin, bool high);

    /// Returns a remark for the user, if there is one.
    std::optional<std::string> dim(LevelChange change, bool perceptual, Duration fade);

    /// Collects for as long as the caller keeps the result.
    std::shared_ptr<const Measurement> measure(std::size_t frames);

    void fail(const Error& error) { sequencer_.fail(error); }

    /// Does what is due, and returns when there is more to do.
    TimePoint advance();

    /// Whether all that was asked for has reached the panel.
    bool settled() const;

    bool released() const { return released_; }
    double level() const { return dimming_.level(board_.clock->now()); }
    const Settings& settings() const { return settings_; }
    Display& display() const { return *board_.display; }
    const DutyRange& duty() const { return duty_; }
    const Sequencer& sequencer() const { return sequencer_; }
    const Screen& screen() const { return screen_; }
    const Dimming& dimming() const { return dimming_; }

private:
    void require_lit(std::string_view action) const;
    void require_listening(std::string_view action) const;
    void require_display() const;
    void take_display();
    void require_no_fault() const;
    TimePoint advance_picture();
    TimePoint advance_measurement();

    const Settings& settings_;
    Board& board_;
    DutyRange duty_;
    Sequencer sequencer_;
    Screen screen_;
    Dimming dimming_;
    bool handover_;         ///< Release the display whenever the panel is lit.
    bool released_ = false; ///< We are not DRM master.
    std::weak_ptr<Measurement> measurement_;
};

} // namespace panelctl
