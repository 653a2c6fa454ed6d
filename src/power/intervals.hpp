#pragma once

#include "board/board.hpp"
#include "power/progress.hpp"
#include "power/trace.hpp"

namespace panelctl {

/// A datasheet rule that could not be checked, and why.
struct Unchecked {
    std::string name;
    std::string label;
    std::string reason;
};

void to_json(Json& json, const Unchecked& rule);

/// Measures how long each of the plan's waits really took. An interval is reported only if both of
/// its ends were observed. Otherwise it is listed as unchecked.
class Intervals {
public:
    /// The arguments must outlive it.
    Intervals(const Plan& plan, const Board& board, const Progress& progress);

    /// Measures the intervals that end with `action`, which has just been taken. Adds them to
    /// `trace`, and warns of any that is outside its limits.
    void measure_to(std::size_t action, Trace& trace);

    /// Lists the intervals that end with `action` as unchecked this time.
    void skip(std::size_t action, const std::string& reason);

    /// The newest measurement of each interval, oldest first.
    const std::vector<Interval>& latest() const { return latest_; }
    std::vector<Unchecked> unchecked() const;

private:
    /// What last became of one wait.
    struct Outcome {
        std::uint32_t start = 0; ///< The ActionTime::order that it was counted from.
        std::string reason;      ///< Why it is unchecked. Empty if it was measured.
    };

    const ActionTime* newest(ActionRange span, bool seen_only) const;
    std::string why_unseen(ActionRange span) const;
    void close(std::size_t rule, const std::string& reason);

    const Plan& plan_;
    const Board& board_;
    const Progress& progress_;
    std::vector<Outcome> outcomes_; ///< By index in Plan::waits.
    std::vector<Interval> latest_;
};

/// Whether the part that `action` acts on is wired on this board.
bool is_wired(const Board& board, const Action& action);

} // namespace panelctl
