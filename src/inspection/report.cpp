#include "inspection/verdict.hpp"

namespace panelctl {
namespace {

/// As many as fit beside the map. The map shows the rest without a number.
constexpr std::size_t most_listed = 28;

// Sized for the height of US Letter and the width of A4. Nothing relies on colour alone, or on
// backgrounds, which browsers leave out of a print.
constexpr std::string_view style = R"(
@page { margin: 10mm }
body { font: 7pt/1.18 Arial, sans-serif; color: #111; background: #fff }
body { max-width: 190mm; margin: auto }
@media screen { body { padding: 5mm; zoom: 1.3 } }
header { display: flex; justify-content: space-between; align-items: center; gap: 4mm }
h1 { font-size: 13pt; margin: 0 }
h2 { font-size: 8.5pt; margin: 2mm 0 .8mm; border-bottom: .3mm solid }
p { margin: .6mm 0; overflow-wrap: anywhere }
header p { font-size: 9pt }
.verdict { font-size: 17pt; font-weight: bold; border: .6mm solid; padding: 1mm 4mm }
.verdict p { color: #111; font-size: 8pt; max-width: 42mm }
.accept { color: #05620f }
.reject { color: #b00012; font-weight: bold }
.row { display: flex; gap: 5mm }
.row > * { flex: 1; min-width: 0 }
svg { display: block; width: 100%; max-height: 62mm }
ol { columns: 2; column-gap: 7mm; margin: 0; padding-left: 6mm }
table { width: 100%; border-collapse: collapse }
th, td { padding: 0 0 0 1.5mm; text-align: right; white-space: nowrap }
td { border-top: .1mm solid #ccc }
th:first-child, td:first-child { padding: 0; text-align: left; white-space: normal }
.small { color: #444; font-size: 6.5pt }
footer { margin-top: 7mm }
footer p { border-top: .2mm solid }
)";

std::string element(std::string_view tag, std::string_view css_class, std::string_view text) {
    return fmt::format("<{0}{1}>{2}</{0}>\n", tag,
                       css_class.empty() ? "" : fmt::format(" class=\"{}\"", css_class),
                       escape_markup(text));
}

std::string table_row(const Strings& cells, bool ok) {
    std::string html = ok ? "<tr>" : "<tr class=\"reject\">";
    for (const std::string& cell : cells)
        html += fmt::format("<td>{}</td>", escape_markup(cell));
    return html + "</tr>\n";
}

std::string table_of(std::string_view rows) {
    return fmt::format("<table>\n<tr><th>Rule</th><th>Found</th><th>Limit</th><th></th></tr>\n"
                       "{}</table>\n",
                       rows);
}

/// For each defect, whether a broken rule counted it.
std::vector<bool> at_fault(const DefectList& list, const Verdict& verdict) {
    std::vector<bool> faults(list.defects.size());
    for (const TableVerdict& table : verdict.tables)
        for (const Finding& finding : table.findings)
            for (const std::size_t index : finding.defects)
                faults[index] = faults[index] || !finding.ok();
    return faults;
}

std::string map_symbol(const Defect& defect, double x, double y) {
    if (!defect.is_dot())
        return fmt::format(R"(<path d="M{:.1f} {:.1f}l6 10h-12z" fill="none" stroke="#111"/>)", x,
                           y - 6);
    if (defect.kind->lit)
        return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="4" fill="{}"/>)", x, y,
                           defect.color);
    return fmt::format(
        R"(<rect x="{:.1f}" y="{:.1f}" width="7" height="7" fill="none" stroke="{}"/>)", x - 3.5,
        y - 3.5, defect.color);
}

std::string defect_map(const Panel& panel, const DefectList& list,
                       const std::vector<bool>& faults) {
    constexpr double longer_side = 400;
    const double scale = longer_side / std::max(panel.width(), panel.height());
    const double width = panel.width() * scale;
    const double height = panel.height() * scale;
    std::string svg = fmt::format(
        R"(<svg viewBox="-12 -14 {0:.0f} {1:.0f}" role="img" aria-label="Map of the defects" )"
        R"(font-size="11" stroke-width="1.5"><text y="-4">0,0</text>)"
        R"(<text x="{2:.1f}" y="{4:.1f}" text-anchor="end">{5},{6}</text>)"
        R"(<rect width="{2:.1f}" height="{3:.1f}" fill="#f6f6f6" stroke="#111"/>)",
        width + 24, height + 30, width, height, height + 12, panel.width() - 1, panel.height() - 1);

    // Neighbours share one label, since theirs would print on top of each other.
    struct Label {
        double x;
        double y;
        Strings numbers;
    };
    std::vector<Label> labels;
    for (std::size_t i = 0; i < list.defects.size(); ++i) {
        const Defect& defect = list.defects[i];
        if (!defect.at)
            continue;
        const double x = (defect.at->x + 0.5) * scale;
        const double y = (defect.at->y + 0.5) * scale;
        svg += '\n' + map_symbol(defect, x, y);
        if (faults[i])
            svg += fmt::format(
                R"(<circle cx="{:.1f}" cy="{:.1f}" r="9" fill="none" stroke="#b00012"/>)", x, y);
        if (i >= most_listed)
            continue;
        const auto near = std::ranges::find_if(labels, [&](const Label& label) {
            return std::abs(label.x - x) < 14 && std::abs(label.y - y) < 11;
        });
        (near == labels.end() ? labels.emplace_back(Label{x, y}) : *near)
            .numbers.push_back(std::to_string(i + 1));
    }
    for (const Label& label : labels) {
        const bool to_left = label.x > width * 0.8;
        svg += fmt::format("\n<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\">{}</text>",
                           label.x + (to_left ? -11 : 11), label.y + (label.y < 10 ? 12 : -3),
                           to_left ? "end" : "start", join(label.numbers, ","));
    }
    return svg + "</svg>\n" +
           element("p", "small",
                   "Disc: bright dot. Square: black dot. Triangle: other. Ring: breaks a rule.");
}

std::string listing(const DefectList& list, const std::vector<bool>& faults) {
    const std::size_t count = list.defects.size();
    std::string html = element("h2", "", fmt::format("Defects found: {}", count)) + "<ol>\n";
    for (std::size_t i = 0; i < std::min(count, most_listed); ++i)
        html += element("li", faults[i] ? "reject" : "", list.defects[i].describe());
    html += "</ol>\n";
    if (count > most_listed)
        html += element("p", "", fmt::format("And {} more.", count - most_listed));
    return html;
}

std::string luminance_part(const DefectList& list, const Verdict& verdict) {
    const std::string heading = element("h2", "", "Brightness");
    if (!list.luminance)
        return heading + element("p", "", "Not measured.");
    std::string rows;
    for (const Check& check : verdict.luminance)
        rows += table_row({check.label, format_number(check.value, 2) + " " + check.unit,
                           describe_limit(check), outcome_of(check)},
                          check.ok());
    return heading + table_of(rows) +
           element("p", "small", "Points 1 to 5: " + format_readings(*list.luminance));
}

std::string verdict_box(const Verdict& verdict) {
    const std::string reservation = verdict.reservation();
    return fmt::format("<div class=\"verdict {}\">{}{}</div>\n", verdict.word(),
                       upper(verdict.word()),
                       reservation.empty() ? "" : '\n' + element("p", "", reservation));
}

std::string table_part(const TableVerdict& verdict) {
    std::string rows;
    for (const Finding& finding : verdict.findings)
        rows += table_row({finding.rule->label() + (finding.rule->assumed ? " *" : ""),
                           finding.count_text(), std::to_string(finding.rule->max),
                           outcome_of(finding)},
                          finding.ok());
    std::string html =
        element("h2", verdict.ok() ? "accept" : "reject",
                fmt::format("{}: {}", verdict.table->name, verdict.ok() ? "accept" : "reject")) +
        table_of(rows);
    if (!verdict.uncovered.empty())
        html += element("p", "", "Found, but not judged by this table: " + join(verdict.uncovered));
    return html + element("p", "small", join(verdict.table->conditions, " "));
}

} // namespace

std::string html_report(const Panel& panel, const DefectList& list, const Verdict& verdict,
                        std::string_view date) {
    const std::string title =
        fmt::format("Incoming inspection: {}", trim(panel.vendor + " " + panel.model));
    const std::vector<bool> faults = at_fault(list, verdict);

    std::string html = "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n";
    html += element("title", "", title) + fmt::format("<style>{}</style>\n", style);
    html += fmt::format(
        "<header><div>\n{}{}{}</div>{}</header>\n", element("h1", "", title),
        element("p", "", "Lot: " + (list.lot.empty() ? "not given" : list.lot)),
        element("div", "small",
                fmt::format("Judged on {}. {}", date,
                            panel.datasheet.empty() ? "" : "Datasheet: " + panel.datasheet)),
        verdict_box(verdict));
    html += fmt::format("<div class=\"row\"><div>\n{}{}{}</div><div>\n{}</div></div>\n",
                        element("h2", "", "Map, from the front"), defect_map(panel, list, faults),
                        luminance_part(list, verdict), listing(list, faults));
    html += "<div class=\"row\">\n";
    for (const TableVerdict& table : verdict.tables)
        html += fmt::format("<section>\n{}</section>\n", table_part(table));
    html += "</div>\n";
    html += element("p", "small",
                    "* Assumed: the datasheet does not state it, or not clearly. " +
                        join(panel.inspection.notes, " "));
    return html + "<footer class=\"row\"><p>Inspector</p><p>Signature</p><p>Date</p></footer>\n"
                  "</html>\n";
}

} // namespace panelctl
