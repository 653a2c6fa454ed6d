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

/// The state of a running panel: its power sequencer, its picture and its backlight level.
/// A method that refuses a request throws an Error, and changes nothing.
class Session {
public:
    /// Draws the first picture and switches nothing on. The arguments must outlive the session.
    Session(const Settings& settings, const Plan& plan, Board& board, Progress& progress,
            double saved_level);

    /// Starts the power-up, which advance() then carries out.
    void power_on();

    /// While an application sends video, the power-down waits for it to stop, unless `force` is
    /// set. In that case the result is an error that names the application.
    std::optional<Error> power_off(bool force);

    void release(); ///< Gives up DRM master, now and after each later power-up.
    void reclaim(); ///< Becomes DRM master again, and restores the mode.

    /// Changes the mode. With `force`, it may be outside the datasheet.
    void retime(const Mode& mode, bool force);

    /// See Screen::show(). With `borrowed`, give_back() restores the old pattern.
    void show(Pattern pattern, std::optional<Duration> cycle, bool borrowed = false);
    void give_back() { screen_.give_back(); }

    void send(std::string_view hex); ///< Sends one SPI command to the lit panel.
    void set_pin(const std::string& pin, bool high);

    /// Changes the backlight level; see Dimming::change(). May return a note for the user.
    std::optional<std::string> dim(LevelChange change, bool perceptual, Duration fade);

    /// Collects `frames` vblanks into the result. Dropping the result cancels the measurement.
    std::shared_ptr<const Measurement> measure(std::size_t frames);

    /// Powers the panel down because of `error`.
    void fail(const Error& error) { sequencer_.fail(error); }

    /// Does what is due, and returns the time at which to call it again.
    TimePoint advance();

    /// Whether every requested change of power or picture has reached the panel.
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
    void require_ready_for_command(std::string_view action) const;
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
