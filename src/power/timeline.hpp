#pragma once

#include "board/board.hpp"
#include "power/intervals.hpp"
#include "power/progress.hpp"
#include "power/trace.hpp"

namespace panelctl {

/// The Sequencer and its parts never sleep. A function that waits for something returns the time at
/// which to call it again, or this time in the past once the wait is over.
constexpr TimePoint wait_is_over{};

/// What the Sequencer and its parts share: the plan, the board, and the record of what happened.
struct Timeline {
    /// Gives the trace a channel for each wired part. The references must outlive it.
    Timeline(const Plan& plan, Board& board, Progress& progress, bool keep_history);
    Timeline(const Timeline&) = delete;

    TimePoint now() const { return board.clock->now(); }

    /// Measures the intervals that end with `action`, whose time has just been recorded.
    void measure_to(std::size_t action) { intervals.measure_to(action, trace); }

    const Plan& plan;
    Board& board;
    Progress& progress;
    Trace trace;
    Intervals intervals;
};

} // namespace panelctl
