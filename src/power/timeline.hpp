#pragma once

#include "board/board.hpp"
#include "power/progress.hpp"
#include "power/trace.hpp"

namespace panelctl {

/// The Sequencer and its parts never sleep. A function that waits for something returns the time at
/// which to call it again, or this time in the past once the wait is over.
constexpr TimePoint wait_is_over{};

/// A datasheet rule that could not be checked, and why.
struct Unchecked {
    std::string name;
    std::string label;
    std::string reason;
};

void to_json(Json& json, const Unchecked& rule);

/// The record of a plan as it runs on a board, which the Sequencer and its parts share. It measures
/// how long each of the plan's waits really took. An interval is reported only if both of its ends
/// were observed. Otherwise it is listed as unchecked.
class Timeline : public Resource {
public:
    /// Gives the trace a channel for each wired part. The references must outlive it.
    Timeline(const Plan& of_plan, Board& on_board, Progress& shared, bool keep_history);

    TimePoint now() const { return board.clock->now(); }

    /// Whether the part that `action` acts on is wired on this board.
    bool is_wired(const Action& action) const;

    /// The video signal has started at `time`. The waits after it count from its first frame's end.
    void record_signal_start(TimePoint time);

    /// Measures the intervals that end with `action`, whose time has just been recorded. Adds them
    /// to the trace, and warns of any that is outside its limits.
    void measure_to(std::size_t action);

    /// Lists the intervals that end with `action` as unchecked this time.
    void skip(std::size_t action, const std::string& reason);

    /// The newest measurement of each interval, oldest first.
    const std::vector<Interval>& intervals() const { return latest_; }
    std::vector<Unchecked> unchecked() const;

    const Plan& plan;
    Board& board;
    Progress& progress;
    Trace trace;

private:
    /// What last became of one wait.
    struct Outcome {
        std::uint32_t start = 0; ///< The ActionTime::order that it was counted from.
        std::string reason;      ///< Why it is unchecked. Empty if it was measured.
    };

    const ActionTime* newest(ActionRange span, bool seen_only) const;
    std::string why_unseen(ActionRange span) const;
    void close(std::size_t rule, const std::string& reason);

    std::vector<Outcome> outcomes_; ///< By index in Plan::waits.
    std::vector<Interval> latest_;
};

} // namespace panelctl
