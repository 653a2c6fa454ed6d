#include "cli/inspect/inspect.hpp"

#include "cli/output.hpp"

namespace panelctl {
namespace {

Json defect_json(const Defect& defect) {
    Json json{{"kind", defect.kind->name}};
    if (defect.at) {
        json["x"] = defect.at->x;
        json["y"] = defect.at->y;
    }
    if (defect.is_dot()) {
        json["color"] = defect.color;
    } else if (defect.has_size() && defect.size.round) {
        json["diameter_mm"] = defect.size.width_mm;
    } else if (defect.has_size()) {
        json["width_mm"] = defect.size.width_mm;
        json["length_mm"] = defect.size.length_mm;
    }
    if (defect.serious)
        json["serious"] = true;
    return json;
}

Json table_json(const TableVerdict& table) {
    Json rules = Json::array();
    for (const Finding& finding : table.findings) {
        rules.push_back({{"rule", finding.rule->label()},
                         {"count", finding.count ? Json(*finding.count) : Json()},
                         {"max", finding.rule->max},
                         {"ok", finding.ok()},
                         {"assumed", finding.rule->assumed},
                         {"defects", finding.defects}});
        if (finding.closest_mm)
            rules.back()["closest_mm"] = rounded(*finding.closest_mm);
    }
    return {{"name", table.table->name},
            {"ok", table.ok()},
            {"rules", std::move(rules)},
            {"not_judged", table.uncovered}};
}

Json verdict_json(const Panel& panel, const DefectList& list, const Verdict& verdict) {
    Json json{{"model", panel.model},
              {"lot", list.lot},
              {"verdict", verdict.word()},
              {"ok", verdict.ok()},
              {"not_judged", verdict.not_judged},
              {"tables", mapped(verdict.tables, table_json)},
              {"luminance", nullptr},
              {"notes", panel.inspection.notes},
              {"defects", mapped(list.defects, defect_json)}};
    if (list.luminance)
        json["luminance"] = {{"readings", *list.luminance}, {"checks", verdict.luminance}};
    return json;
}

std::string describe_findings(const TableVerdict& table, const DefectList& list) {
    constexpr std::size_t most_named = 8;
    std::vector<Strings> rows{{"", "found", "limit"}};
    for (const Finding& finding : table.findings) {
        std::string what = finding.rule->label();
        if (finding.closest_mm)
            what += fmt::format("; closest {} mm", format_number(*finding.closest_mm));
        rows.push_back({outcome_of(finding), finding.count_text(),
                        std::to_string(finding.rule->max),
                        what + (finding.rule->assumed ? " (assumed)" : "")});
        const std::size_t blamed = finding.ok() ? 0 : finding.defects.size();
        for (std::size_t i = 0; i < std::min(blamed, most_named); ++i)
            rows.push_back({"", "", "", "  " + list.defects[finding.defects[i]].describe()});
        if (blamed > most_named)
            rows.push_back({"", "", "", fmt::format("  and {} more", blamed - most_named)});
    }
    const std::string uncovered = "  Found, but not judged by this table: " + join(table.uncovered);
    return section(printable(table.table->name) + (table.ok() ? ": accept" : ": reject"), rows) +
           (table.uncovered.empty() ? "" : uncovered + '\n');
}

std::string describe_luminance(const std::vector<Check>& checks) {
    const auto row = [](const Check& check) {
        return Strings{outcome_of(check), format_number(check.value, 2) + " " + check.unit,
                       describe_limit(check), check.label};
    };
    return checks.empty() ? "\nBrightness: not measured\n"
                          : section("Brightness", mapped(checks, row));
}

} // namespace

void print_paragraph(std::string_view text, std::string_view indent) {
    const std::size_t width = 79 - indent.size();
    while (!text.empty()) {
        const std::size_t end = text.size() <= width ? text.size() : text.rfind(' ', width);
        fmt::print("{}{}\n", indent, printable(text.substr(0, end)));
        text = trim(text.substr(std::min(end, text.size())));
    }
}

void print_verdict(const Panel& panel, const DefectList& list, const Verdict& verdict, bool json) {
    if (json)
        return print_json(verdict_json(panel, list, verdict));
    fmt::print("{}{}{}: {}\n", printable(panel.model), list.lot.empty() ? "" : ", lot ", list.lot,
               counted(list.defects.size(), "defect"));
    for (const TableVerdict& table : verdict.tables)
        fmt::print("{}", describe_findings(table, list));
    fmt::print("{}\n", describe_luminance(verdict.luminance));
    for (const std::string& note : panel.inspection.notes)
        print_paragraph(note);
    const std::string reservation = verdict.reservation();
    fmt::print("Verdict: {}{}{}\n", upper(verdict.word()), reservation.empty() ? "" : "; ",
               reservation);
}

} // namespace panelctl
