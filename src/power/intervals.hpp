#pragma once

#include "board/board.hpp"
#include "power/progress.hpp"
#include "power/trace.hpp"

namespace panelctl {

/// A rule of the datasheet that we have not seen kept or broken.
struct Unchecked {
    std::string name;
    std::string label;
    std::string reason;
};

void to_json(Json& json, const Unchecked& rule);

/// Holds what happened to the plan's rules. Only an interval of which both ends were seen counts.
class Intervals {
public:
    /// The arguments must outlive it.
    Intervals(const Plan& plan, const Board& board, const Progress& progress);

    /// `action` has been taken. Warns of each interval that it ends out of bounds, and traces all.
    void ended_by(std::size_t action, Trace& trace);

    /// Those that `action` ends are not to be measured this time.
    void skip(std::size_t action, const std::string& reason);

    /// The newest of each, oldest first.
    const std::vector<Interval>& latest() const { return latest_; }
    std::vector<Unchecked> unchecked() const;

private:
    struct Account {
        std::uint32_t start = 0; ///< The order of the last moment that one was counted from.
        std::string reason = "it has not come up yet";
    };

    const Moment* newest(Span span, bool seen_only) const;
    std::string why_unseen(Span span) const;
    void close(std::size_t rule, const std::string& reason);

    const Plan& plan_;
    const Board& board_;
    const Progress& progress_;
    std::vector<Account> accounts_; ///< By rule.
    std::vector<Interval> latest_;
};

/// Whether the board has anything for the action to act on.
bool is_wired(const Board& board, const Action& action);

} // namespace panelctl
