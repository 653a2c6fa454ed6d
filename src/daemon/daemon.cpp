#include "daemon/daemon.hpp"

#include "base/shared_memory.hpp"
#include "base/stop_signals.hpp"
#include "board/linux/board.hpp"
#include "board/sim/board.hpp"
#include "daemon/device_watch.hpp"
#include "daemon/guard.hpp"
#include "daemon/notifier.hpp"
#include "daemon/records.hpp"
#include "daemon/requests.hpp"

namespace panelctl {
namespace {

using State = Sequencer::State;

/// A level is saved once it has not changed for this long, so a held key costs one flash write.
constexpr Duration save_delay = std::chrono::seconds(5);

/// Starts from the time at which the last run switched VDD off. Without a record, that is boot.
std::shared_ptr<SharedState> initial_state(const OffRecord& record, const Plan& plan,
                                           const Board& board) {
    const std::shared_ptr<void> memory = map_shared(sizeof(SharedState));
    std::shared_ptr<SharedState> state(memory, new (memory.get()) SharedState);
    // In this order, so that time spent between the two only lengthens the wait.
    if (const auto off_for = record.read()) {
        const TimePoint off_at = board.clock->now() - *off_for;
        state->progress.record(plan.vdd_off, off_at, off_at,
                               board.line("vdd") && *off_for > Duration(0));
    }
    return state;
}

/// The event loop, and all that exists while the board's devices are claimed.
class Daemon {
public:
    Daemon(const Settings& settings, Instance& instance, Board& board, Server& server)
        : settings_(settings), instance_(instance), board_(board), server_(server),
          plan_(settings.panel, settings.wiring),
          off_record_(instance.folder(),
                      board.line("vdd") ? board.line("vdd")->name() : board.display->name()),
          saved_level_(level_file(settings.name, settings.simulate, instance.folder())),
          shared_(initial_state(off_record_, plan_, board)),
          session_(settings, plan_, board, shared_->progress,
                   saved_level_.level().value_or(settings.wiring.backlight.brightness)),
          last_shared_level_(settings.brightness ? 0 : session_.dimming().last_lit()),
          guard_(
              [this] {
                  instance_.stop_listening();
                  board_.display->release();
              },
              [this] { rescue(); }),
          devices_(board.device_nodes) {}

    /// After an exception, the guard needs DRM master to power the panel down.
    ~Daemon() { board_.display->release(); }

    /// Returns the last status.
    Json run(StopSignals& signals, const std::function<void(const Json&)>& on_lit) {
        off_record_.mark_on();
        share_level_to_save();
        session_.power_on();
        if (signals.take()) // A stop signal came while the board was being claimed.
            stop();

        while (true) {
            TimePoint due = step();
            if (!lit_ && session_.sequencer().state() == State::on && session_.settled())
                announce(on_lit);
            server_.send_ready_replies();
            if (stopping_ && session_.sequencer().state() == State::off)
                break;
            due = std::min({due, stop_at_, save_level_if_due()});
            wait_and_serve(server_.has_backlog() ? TimePoint{} : due, signals);
        }

        record_power_down();
        guard_.dismiss();
        save_outputs();
        return status_of(session_);
    }

    std::optional<Error> fault() const {
        return session_.sequencer().fault() ? session_.sequencer().fault() : output_error_;
    }

private:
    TimePoint now() const { return board_.clock->now(); }

    /// Does all that is due. It also runs between requests, so that no client can delay the panel.
    TimePoint step() {
        if (now() >= stop_at_)
            stop();
        const TimePoint due = session_.advance();
        stopping_ |= session_.sequencer().fault().has_value();

        if (Json summary = summary_of(session_); summary != summary_) {
            summary_ = std::move(summary);
            server_.tell_watchers(summary_);
            notifier_.send("STATUS=" + status_line(summary_));
        }
        return std::min(due, notifier_.keep_alive(now()));
    }

    void share_level_to_save() {
        if (const double level = session_.dimming().last_lit(); level != last_shared_level_) {
            last_shared_level_ = level;
            shared_->level_to_save = static_cast<float>(level);
            save_at_ = now() + save_delay;
        }
    }

    void wait_and_serve(TimePoint deadline, StopSignals& signals) {
        enum { signal_slot, guard_slot, device_slot };
        fds_ = {
            {signals.fd(), POLLIN},
            {guard_lost_ ? -1 : guard_.fd(), POLLIN},
            {devices_.fd(), POLLIN},
        };
        for (const int fd : board_.display->event_fds())
            fds_.push_back({fd, POLLIN});
        const std::size_t first_server_slot = fds_.size();
        server_.add_poll_fds(fds_);
        board_.clock->wait(fds_, deadline);

        if (fds_[signal_slot].revents && signals.take())
            stop();
        if (fds_[guard_slot].revents) {
            guard_lost_ = true;
            session_.fail(failure("the guard process has died. Without it a crash would cut the "
                                  "power out of order, so the panel was powered down."));
        }
        if (fds_[device_slot].revents)
            for (const Path& node : devices_.take_gone())
                session_.fail(failure("{} has gone away: its driver was unbound, or the device "
                                      "removed. The rest of the panel was powered down.",
                                      node.string()));
        server_.serve(
            &fds_[first_server_slot],
            [this](const Json& request, std::string_view picture) {
                return handle(request, picture);
            },
            [this] { step(); });
    }

    Answer handle(const Json& request, std::string_view picture) {
        const auto command = request.find("command");
        if (stopping_ && command != request.end() && *command != "status" && *command != "down")
            throw failure("the daemon is stopping");
        Answer answer = handle_request(session_, request, picture);
        share_level_to_save(); // Before the reply, so that the guard can save it after a kill.
        if (answer.then == Answer::Then::await_exit)
            stop();
        return answer;
    }

    void stop() {
        notifier_.send("STOPPING=1");
        stopping_ = true;
        stop_at_ = never;
        session_.power_off(true);
    }

    void announce(const std::function<void(const Json&)>& on_lit) {
        lit_ = true;
        stop_at_ = settings_.duration ? now() + *settings_.duration : never;
        save_outputs();
        notifier_.send("READY=1");
        on_lit(status_of(session_));
    }

    /// A write to flash can take long, so the level is never saved during a power sequence.
    TimePoint save_level_if_due() {
        if (!session_.sequencer().at_rest())
            return never;
        if (now() >= save_at_) {
            save_level();
            save_at_ = never;
        }
        return save_at_;
    }

    void save_outputs() {
        try {
            if (settings_.trace) {
                const std::string title =
                    settings_.panel.model + (settings_.simulate ? ", simulated" : "");
                write_atomically(*settings_.trace, trace_writer_for(*settings_.trace)(
                                                       session_.sequencer().trace(), title));
            }
            if (settings_.snapshot && lit_)
                write_atomically(*settings_.snapshot,
                                 encode_png(read_back(board_.display->front_buffer())));
            output_error_.reset();
        } catch (const Error& error) {
            output_error_ = error;
        }
    }

    void record_power_down() {
        if (!off_record_.mark_off(now() - shared_->progress.times[plan_.vdd_off].done))
            std::this_thread::sleep_for(plan_.off_time.least());
        try {
            if (board_.dimmer && !board_.display->current_mode())
                board_.dimmer->hand_back();
        } catch (const DisplayStuck&) {
            // The power-down has reported it.
        } catch (const Error& error) {
            log(Severity::note, error.what());
        }
        save_level();
    }

    void save_level() {
        if (shared_->level_to_save > 0)
            saved_level_.save(shared_->level_to_save);
    }

    /// Runs in the guard process, where every member except `shared_` is as it was at the fork.
    void rescue() {
        // The simulated clock has stood still since the fork.
        const auto stale_clock = std::exchange(board_.clock, std::make_unique<SystemClock>());
        // The kernel may not have closed all of the daemon's descriptors yet.
        for (int tries = shared_->progress.app_owns_signal ? 0 : 40; tries > 0; --tries) {
            try {
                board_.display->acquire();
                break;
            } catch (const Error&) {
                std::this_thread::sleep_for(std::chrono::milliseconds(5));
            }
        }
        Sequencer sequencer(settings_.panel, plan_, board_, shared_->progress, session_.duty(),
                            settings_.mode, false);
        sequencer.power_off();
        for (TimePoint due; (due = sequencer.advance()) != never;)
            board_.clock->wait({}, due);
        saved_level_.reload();
        record_power_down();
        instance_.close();
        warn("the daemon died, and its guard has powered the panel down");
        if (sequencer.fault())
            log(Severity::error, sequencer.fault()->what());
        board_.display->finish_stop();
    }

    const Settings& settings_;
    Instance& instance_;
    Board& board_;
    Server& server_;
    Plan plan_;
    OffRecord off_record_;
    SavedLevel saved_level_;
    std::shared_ptr<SharedState> shared_;
    Session session_;
    double last_shared_level_;
    Guard guard_; ///< After all that rescue() uses.
    DeviceWatch devices_;
    Notifier notifier_;

    std::vector<pollfd> fds_;
    Json summary_;
    bool lit_ = false;
    bool stopping_ = false;
    bool guard_lost_ = false;
    TimePoint stop_at_ = never;
    TimePoint save_at_ = never;
    std::optional<Error> output_error_;
};

/// A boot splash may still have the display. Returns nothing if a stop signal comes first.
std::optional<Board> claim_when_free(const Survey& survey, const Settings& settings,
                                     DeviceWait& device_wait, StopSignals& signals) {
    while (!signals.take()) {
        try {
            return claim_board(survey, settings.panel, settings.wiring, settings.mode);
        } catch (const DisplayHeld& held) {
            if (!device_wait.wait_for("the display: " + held.cause()))
                throw;
        }
    }
    return std::nullopt;
}

} // namespace

void run_daemon(const Settings& settings, Instance& instance,
                const std::function<void(const Json& status)>& on_lit) {
    const Panel& panel = settings.panel;
    const Wiring& wiring = settings.wiring;
    instance.write_owner(
        fmt::format("{} as \"{}\" (pid {})", panel.name, settings.name, ::getpid()));
    DeviceWait device_wait = settings.device_wait;
    const Survey survey = settings.simulate ? Survey{} : await_board(panel, wiring, device_wait);
    if (const Strings parts = unwired_parts(panel, wiring); !parts.empty())
        note("not wired, so skipped: {}", join(parts));
    if (const auto most = panel.power.longest_without_signal_ms();
        most && !cuts_when_blanked(panel, wiring))
        warn("power.when_blanked is \"dark\", but the datasheet allows VDD only {} ms without a "
             "video signal",
             format_number(*most));

    // A step that had to read its code from slow storage could exceed a maximum delay.
    const auto has_maximum = [](const Wait& wait) { return wait.delay.limit_ms.max.has_value(); };
    if (!settings.simulate && std::ranges::any_of(Plan(panel, wiring).waits, has_maximum) &&
        ::mlockall(MCL_CURRENT) != 0)
        note("cannot lock panelctl in memory, so a step may be late. Raise `ulimit -l`");

    StopSignals signals;
    Server server(instance.listener(), std::size_t{4} * panel.width() * panel.height());
    std::optional<Error> fault;
    Json last_status;
    {
        const Simulation simulation;
        std::optional<Board> board = settings.simulate
                                         ? simulated_board(simulation, panel, wiring, settings.mode)
                                         : claim_when_free(survey, settings, device_wait, signals);
        if (!board)
            return;
        Daemon daemon(settings, instance, *board, server);
        last_status = daemon.run(signals, on_lit);
        fault = daemon.fault();
    }
    // `down` returns only now, so that a script's next `up` finds everything free.
    instance.close();
    server.finish(fault, last_status);
    if (fault)
        throw Error(*fault);
}

} // namespace panelctl
