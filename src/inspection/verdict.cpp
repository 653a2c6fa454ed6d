#include "inspection/verdict.hpp"

#include "base/limits.hpp"
#include "inspection/dots.hpp"

#include <numeric>

namespace panelctl {
namespace {

/// A table that knows a kind in one shape only takes every such blemish in that shape.
bool is_classed_round(const InspectionTable& table, const Defect& defect) {
    const auto has_rule = [&](auto is_for_shape) {
        return std::ranges::any_of(table.rules, [&](const Rule& rule) {
            return (rule.*is_for_shape)() && contains(rule.kinds, defect.kind->name);
        });
    };
    if (const bool round = has_rule(&Rule::is_for_round); round != has_rule(&Rule::is_for_linear))
        return round;
    const SizeClass& wide = table.round_particle_width;
    return defect.size.round ||
           (defect.kind->name == "particle" && !wide.empty() && wide.holds(defect.size.width_mm));
}

/// Whether the rule gives an answer for this defect. One that is too small for the rule's class,
/// or not serious, is allowed by it. Of one that is too large the rule says nothing.
bool judges(const Rule& rule, const Defect& defect, bool round) {
    const auto reaches = [](const SizeClass& size, double mm) {
        return SizeClass{.high = size.high}.holds(mm);
    };
    if (!contains(rule.kinds, defect.kind->name))
        return false;
    if (rule.is_for_round())
        return defect.has_size() && round && reaches(rule.diameter, defect.size.diameter_mm());
    if (rule.is_for_linear())
        return defect.has_size() && !round && reaches(rule.width, defect.size.width_mm) &&
               reaches(rule.length, defect.size.length_mm);
    return rule.colors.empty() || contains(rule.colors, defect.color);
}

Strings kinds_of(const std::vector<Defect>& defects, const Indices& chosen) {
    Strings kinds;
    for (const std::size_t index : chosen)
        add_once(kinds, std::string(defects[index].kind->name));
    return kinds;
}

bool applies(const Rule& rule, const Defect& defect, bool round) {
    return judges(rule, defect, round) && (defect.serious || !rule.serious) &&
           rule.diameter.holds(defect.size.diameter_mm()) &&
           rule.width.holds(defect.size.width_mm) && rule.length.holds(defect.size.length_mm);
}

Finding finding_of(const Rule& rule, std::size_t count, const Dots& dots) {
    std::set<std::size_t> indices;
    for (const Dot& dot : dots)
        indices.insert(dot.index);
    return {&rule, static_cast<int>(count), {indices.begin(), indices.end()}};
}

Finding count_groups(const Rule& rule, const Dots& dots) {
    std::size_t count = 0;
    Dots counted;
    for (const Dots& group : joined_groups(dots)) {
        if (rule.joined.allows(static_cast<double>(group.size()))) {
            ++count;
            append(counted, group);
        }
    }
    return finding_of(rule, count, counted);
}

Finding count_close_groups(const Panel& panel, const Rule& rule, const Dots& dots,
                           double spacing_mm) {
    const std::vector<Dots> groups = joined_groups(dots);
    std::size_t count = 0;
    Dots counted;
    double closest_mm = HUGE_VAL;
    for (auto one = groups.begin(); one != groups.end(); ++one) {
        for (auto other = groups.begin(); other != one; ++other) {
            const double mm = gap_mm(panel, *one, *other, rule.same_color);
            closest_mm = std::min(closest_mm, mm);
            if (mm < spacing_mm) {
                ++count;
                append(counted, *one);
                append(counted, *other);
            }
        }
    }
    Finding finding = finding_of(rule, count, counted);
    if (std::isfinite(closest_mm))
        finding.closest_mm = closest_mm;
    return finding;
}

Finding apply_rule(const Panel& panel, const Rule& rule, const std::vector<Defect>& defects,
                   const Indices& chosen) {
    if (!rule.joined.empty())
        return count_groups(rule, locate_dots(panel, defects, chosen));
    if ((rule.spacing_mm || rule.circle_mm) && chosen.size() > limits::measured_dots)
        return {&rule, std::nullopt, chosen};
    if (rule.spacing_mm)
        return count_close_groups(panel, rule, locate_dots(panel, defects, chosen),
                                  *rule.spacing_mm);
    if (rule.circle_mm) {
        const Dots inside =
            fullest_circle(panel, locate_dots(panel, defects, chosen), *rule.circle_mm);
        return finding_of(rule, inside.size(), inside);
    }
    return {&rule, static_cast<int>(chosen.size()), chosen};
}

TableVerdict judge_by(const Panel& panel, const InspectionTable& table,
                      const std::vector<Defect>& defects) {
    TableVerdict verdict{&table};
    std::vector<bool> round;
    for (const Defect& defect : defects) {
        round.push_back(defect.has_size() && is_classed_round(table, defect));
        if (std::ranges::none_of(
                table.rules, [&](const Rule& rule) { return judges(rule, defect, round.back()); }))
            verdict.unjudged.push_back(round.size() - 1);
    }
    verdict.uncovered = kinds_of(defects, verdict.unjudged);
    for (const Rule& rule : table.rules) {
        Indices chosen;
        for (std::size_t i = 0; i < defects.size(); ++i)
            if (applies(rule, defects[i], round[i]))
                chosen.push_back(i);
        verdict.findings.push_back(apply_rule(panel, rule, defects, chosen));
    }
    return verdict;
}

} // namespace

bool TableVerdict::ok() const {
    return std::ranges::all_of(findings, &Finding::ok);
}

bool Verdict::ok() const {
    return std::ranges::all_of(tables, &TableVerdict::ok) && violations(luminance).empty();
}

std::string Verdict::reservation() const {
    return ok() && !not_judged.empty() ? "not judged by any rule: " + join(not_judged) : "";
}

Verdict judge(const Panel& panel, const DefectList& list) {
    Verdict verdict;
    Indices unjudged(list.defects.size());
    std::iota(unjudged.begin(), unjudged.end(), 0);
    for (const InspectionTable& table : panel.inspection.tables) {
        const Indices& here =
            verdict.tables.emplace_back(judge_by(panel, table, list.defects)).unjudged;
        std::erase_if(unjudged,
                      [&](std::size_t index) { return !std::ranges::binary_search(here, index); });
    }
    verdict.not_judged = kinds_of(list.defects, unjudged);
    if (list.luminance)
        verdict.luminance = check_luminance(panel.inspection.luminance, *list.luminance);
    for (const Check& check : verdict.luminance)
        if (!check.range.bounded())
            verdict.not_judged.push_back(check.label);
    return verdict;
}

std::string outcome_of(const Finding& finding) {
    return finding.ok() ? "ok" : "REJECT";
}

std::string outcome_of(const Check& reading) {
    return !reading.range.bounded() ? "-" : reading.ok() ? "ok" : "REJECT";
}

std::string describe_limit(const Check& check) {
    const Range& range = check.range;
    return range.describe() +
           (range.typ ? fmt::format(" (typical {})", format_number(*range.typ)) : "");
}

} // namespace panelctl
