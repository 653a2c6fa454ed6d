#include "power/intervals.hpp"

#include "base/log.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace panelctl {

void to_json(Json& json, const Unchecked& rule) {
    json = {{"name", rule.name}, {"label", rule.label}, {"reason", rule.reason}};
}

bool is_wired(const Board& board, const Action& action) {
    switch (action.kind) {
    case Action::Kind::line:
        return board.line(action.part) != nullptr;
    case Action::Kind::pwm:
        return board.dimmer != nullptr;
    case Action::Kind::bus:
    case Action::Kind::send:
        return board.bus != nullptr;
    default:
        return action.kind == Action::Kind::signal;
    }
}

Intervals::Intervals(const Plan& plan, const Board& board, const Progress& progress)
    : plan_(plan), board_(board), progress_(progress) {
    for (const Wait& wait : plan.waits)
        outcomes_.push_back({.reason = wait.from.first < plan.first_down ? "not powered up yet"
                                                                         : "not powered down yet"});
}

const ActionTime* Intervals::newest(ActionRange span, bool seen_only) const {
    const ActionTime* found = nullptr;
    for (std::size_t i = span.first; i <= span.last; ++i) {
        const ActionTime& moment = progress_.times[i];
        if ((moment.seen || !seen_only) && moment.order > (found ? found->order : 0))
            found = &moment;
    }
    return found;
}

/// Empty if the step can be seen on this board.
std::string Intervals::why_unseen(ActionRange span) const {
    for (std::size_t i = span.first; i <= span.last; ++i)
        if (is_wired(board_, plan_.actions[i]))
            return "";
    const std::string& part = plan_.actions[span.first].part;
    if (part == "vdd" && board_.kernel_supply)
        return board_.kernel_supply->name().empty()
                   ? "the kernel switches VDD, and has no regulator to show it"
                   : "";
    const bool light = span.first != span.last;
    return (light ? "the backlight" : part == "vdd" ? "VDD" : part) + " is not wired";
}

void Intervals::close(std::size_t rule, const std::string& reason) {
    if (const ActionTime* start = newest(plan_.waits[rule].from, false))
        outcomes_[rule].start = start->order;
    outcomes_[rule].reason = reason;
    std::erase_if(latest_, [&](const Interval& old) {
        return old.delay.name == plan_.waits[rule].delay.name;
    });
}

void Intervals::measure_to(std::size_t action, Trace& trace) {
    const ActionTime& end = progress_.times[action];
    for (std::size_t i = 0; i < plan_.waits.size(); ++i) {
        const Wait& rule = plan_.waits[i];
        if (!rule.to.contains(action) || rule.delay.name.empty())
            continue;
        const ActionTime* begun = newest(rule.from, false);
        if (!begun || begun->order <= outcomes_[i].start)
            continue; // For example from VDD to the signal, when only the signal has restarted.

        const ActionTime* start = newest(rule.from, true);
        if (start && start->order > outcomes_[i].start && end.seen) {
            // The time that the driver took after the signal stopped is part of the interval.
            const TimePoint from = rule.from.contains(plan_.signal_off) ? start->edge : start->done;
            const Interval interval{rule.for_frame_time(progress_.frame_time), from, end.edge,
                                    plan_.actions[action].part};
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

void Intervals::skip(std::size_t action, const std::string& reason) {
    for (std::size_t i = 0; i < plan_.waits.size(); ++i)
        if (plan_.waits[i].to.contains(action) && !plan_.waits[i].delay.name.empty())
            close(i, reason);
}

std::vector<Unchecked> Intervals::unchecked() const {
    std::vector<Unchecked> found;
    for (std::size_t i = 0; i < plan_.waits.size(); ++i) {
        const Wait& rule = plan_.waits[i];
        if (rule.delay.name.empty() || outcomes_[i].reason.empty())
            continue;
        const bool from_vdd = rule.from.contains(plan_.vdd_on) && board_.kernel_supply;
        for (const std::string& reason :
             {why_unseen(rule.from), why_unseen(rule.to),
              std::string(from_vdd ? "the kernel switches VDD, after it has started the signal"
                                   : ""),
              outcomes_[i].reason}) {
            if (!reason.empty()) {
                found.push_back({rule.delay.name, rule.delay.label, reason});
                break;
            }
        }
    }
    return found;
}

} // namespace panelctl
