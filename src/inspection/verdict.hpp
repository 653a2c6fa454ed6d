#pragma once

#include "inspection/defect_list.hpp"

namespace panelctl {

/// The result of one rule.
struct Finding {
    const Rule* rule;
    std::optional<int> count;         ///< None if there were too many dots to measure.
    Indices defects;                  ///< Those that were counted, in order.
    std::optional<double> closest_mm; ///< For a spacing rule with something to measure.

    bool ok() const { return count && *count <= rule->max; }
    std::string count_text() const { return count ? std::to_string(*count) : "too many"; }
};

struct TableVerdict {
    const InspectionTable* table;
    std::vector<Finding> findings;
    Indices unjudged;  ///< The defects that the table has no rule for.
    Strings uncovered; ///< Their kinds.

    bool ok() const;
};

/// The result of an inspection. It points into the Panel, which must outlive it.
struct Verdict {
    std::vector<TableVerdict> tables;
    std::vector<Check> luminance; ///< Empty without readings.
    Strings not_judged; ///< Kinds of defect, and readings, that no rule of any table is for.

    bool ok() const;
    std::string_view word() const { return ok() ? "accept" : "reject"; }

    /// For the verdict line of an accepted panel: what no rule judged. Usually empty.
    std::string reservation() const;
};

Verdict judge(const Panel& panel, const DefectList& list);

/// "at least 350 (typical 500)"
std::string describe_limit(const Check& check);

/// For a row of a table: "ok" or "REJECT", and "-" for a reading that has no limit.
std::string outcome_of(const Finding& finding);
std::string outcome_of(const Check& reading);

/// One printable HTML page that needs no other file: the verdict, each rule, and a map.
std::string html_report(const Panel& panel, const DefectList& list, const Verdict& verdict,
                        std::string_view date);

} // namespace panelctl
