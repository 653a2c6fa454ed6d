#include "power/timeline.hpp"

namespace panelctl {

void to_json(Json& json, const Unchecked& rule) {
    json = {{"name", rule.name}, {"label", rule.label}, {"reason", rule.reason}};
}

bool Timeline::is_wired(const Action& action) const {
    if (action.kind == Action::Kind::bus || action.kind == Action::Kind::send)
        return board.bus != nullptr;
    return action.kind == Action::Kind::signal ||
           (action.kind == Action::Kind::pwm && board.dimmer) ||
           (action.kind == Action::Kind::line && board.line(action.part));
}

Timeline::Timeline(const Plan& of_plan, Board& on_board, Progress& shared, bool keep_history)
    : plan(of_plan), board(on_board), progress(shared), trace(now(), keep_history) {
    for (const std::string& part : plan.parts) {
        if (const Line* line = board.line(part))
            trace.add_channel(part, line->name(), line->found_active() ? 1 : 0);
        else if (part == "vdd" && board.kernel_supply && !board.kernel_supply->name.empty())
            trace.add_channel(part, board.kernel_supply->name,
                              board.kernel_supply->state() != KernelSupply::State::off ? 1 : 0);
        else if (part == "spi" && board.bus)
            trace.add_channel(part, board.bus->name(), 0);
        else if (part == "signal")
            trace.add_channel(part, board.display->name(), 0);
        else if (part == "pwm" && board.dimmer)
            trace.add_channel(part, board.dimmer->name(), board.dimmer->found_lit() ? 100 : 0);
    }
    for (const Wait& wait : plan.waits)
        outcomes_.push_back({.reason = wait.from.first < plan.first_down ? "not powered up yet"
                                       : wait.to.first < plan.first_down ? "not power-cycled yet"
                                                                         : "not powered down yet"});
}

void Timeline::record_signal_start(TimePoint time) {
    const bool seen = trace.record(time, "signal", 1) || !progress.app_owns_signal;
    progress.record(plan.signal_on, time, time + progress.frame_time, seen);
    if (!board.kernel_supply)
        measure_to(plan.signal_on);
}

const ActionTime* Timeline::newest(ActionRange span, bool seen_only) const {
    const ActionTime* found = nullptr;
    for (std::size_t i = span.first; i <= span.last; ++i) {
        const ActionTime& moment = progress.times[i];
        if ((moment.seen || !seen_only) && moment.order > (found ? found->order : 0))
            found = &moment;
    }
    return found;
}

/// Empty if the step can be seen on this board.
std::string Timeline::why_unseen(ActionRange span) const {
    for (std::size_t i = span.first; i <= span.last; ++i)
        if (is_wired(plan.actions[i]))
            return "";
    const std::string& part = plan.actions[span.first].part;
    if (part == "vdd" && board.kernel_supply)
        return board.kernel_supply->name.empty()
                   ? "the kernel switches VDD, but no regulator shows its state"
                   : "";
    const bool light = span.first != span.last;
    return (light ? "the backlight" : part == "vdd" ? "VDD" : part) + " is not wired";
}

void Timeline::close(std::size_t rule, const std::string& reason) {
    if (const ActionTime* start = newest(plan.waits[rule].from, false))
        outcomes_[rule].start = start->order;
    outcomes_[rule].reason = reason;
    std::erase_if(latest_, [&](const Interval& old) {
        return old.delay.name == plan.waits[rule].delay.name;
    });
}

void Timeline::measure_to(std::size_t action) {
    const ActionTime& end = progress.times[action];
    for (std::size_t i = 0; i < plan.waits.size(); ++i) {
        const Wait& rule = plan.waits[i];
        if (!rule.to.contains(action) || rule.delay.name.empty())
            continue;
        const ActionTime* begun = newest(rule.from, false);
        if (!begun || begun->order <= outcomes_[i].start)
            continue; // For example from VDD to the signal, when only the signal has restarted.

        const ActionTime* start = newest(rule.from, true);
        if (start && start->order > outcomes_[i].start && end.seen) {
            // The time that the driver took after the signal stopped is part of the interval.
            const TimePoint from = rule.from.contains(plan.signal_off) ? start->edge : start->done;
            const Interval interval{rule.for_frame_time(progress.frame_time), from, end.edge,
                                    plan.actions[action].part};
            close(i, "");
            latest_.push_back(interval);
            trace.record(interval);
            if (!interval.ok())
                warn("{}: {} took {:.1f} ms; allowed: {} ms", lower(interval.verdict()),
                     interval.delay.label, interval.ms(), interval.delay.limit_ms.describe());
        } else if (action == rule.to.last) {
            close(i, end.seen ? "its start was not seen" : "its end was not seen");
        }
    }
}

void Timeline::skip(std::size_t action, const std::string& reason) {
    for (std::size_t i = 0; i < plan.waits.size(); ++i)
        if (plan.waits[i].to.contains(action) && !plan.waits[i].delay.name.empty())
            close(i, reason);
}

std::vector<Unchecked> Timeline::unchecked() const {
    std::vector<Unchecked> found;
    for (std::size_t i = 0; i < plan.waits.size(); ++i) {
        const Wait& rule = plan.waits[i];
        if (rule.delay.name.empty() || outcomes_[i].reason.empty())
            continue;
        const bool from_vdd = rule.from.contains(plan.vdd_on) && board.kernel_supply;
        std::string reason = why_unseen(rule.from);
        if (reason.empty())
            reason = why_unseen(rule.to);
        if (reason.empty())
            reason = from_vdd ? "the kernel switches VDD, after it has started the signal"
                              : outcomes_[i].reason;
        found.push_back({rule.delay.name, rule.delay.label, reason});
    }
    return found;
}

} // namespace panelctl
