#pragma once

#include "power/clock_check.hpp"
#include "power/supply_watch.hpp"

namespace panelctl {

/// The video signal while panelctl drives it: its mode, its start and stop, and the check of its
/// pixel clock. A new mode is on trial until it has given frames and passed that check.
class OwnSignal {
public:
    /// The references must outlive it.
    OwnSignal(const Panel& panel, Timeline& timeline, SupplyWatch& supply, const Mode& mode);

    /// Sets the mode of the next start(). Unless the signal is `running`, mode() changes at once.
    void try_mode(const Mode& mode, bool running);

    /// If a mode on trial can have caused `error`, makes the last good mode the next one, and
    /// returns true.
    bool revert_mode_after(const Error& error);

    /// Asks the driver to start the signal, and does not wait.
    void start();

    /// Whether the signal has been started and has given no frame yet.
    bool starting() const { return started_at_.has_value(); }

    /// Waits for the first frame, and throws after frame_timeout(). Then it keeps the clock check
    /// supplied with frames.
    TimePoint await_frames();

    /// Waits for the clock check's verdict, unless `at_once` is set. Throws if the clock is outside
    /// the datasheet, unless that is forced.
    TimePoint await_clock_check(bool at_once);

    void force_clock(bool force) { clock_forced_ = force; }
    void cancel_clock_check() { clock_check_.reset(); }
    void forget_clock_verdict() { clock_verdict_ = {}; }

    /// Stops the signal, whoever started it. Throws if the driver fails or does not answer in time.
    void stop();

    const Mode& mode() const { return mode_; }
    Duration frame_timeout() const;
    const ClockCheck::Verdict& clock_verdict() const { return clock_verdict_; }
    bool clock_is_outside() const;

    /// Why the last mode on trial was reverted, if it was.
    const std::optional<Error>& refusal() const { return refusal_; }

private:
    void stop_display();

    const Panel& panel_;
    Timeline& timeline_;
    SupplyWatch& supply_;

    Mode mode_;
    std::optional<Mode> next_mode_;
    std::optional<Mode> last_good_mode_; ///< Set while another mode is on trial.
    std::optional<Error> refusal_;

    std::optional<TimePoint> started_at_; ///< Set until the first frame.
    std::optional<ClockCheck> clock_check_;
    ClockCheck::Verdict clock_verdict_;
    bool clock_forced_ = false;
};

} // namespace panelctl
