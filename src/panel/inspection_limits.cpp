#include "panel/inspection_limits.hpp"

#include "base/limits.hpp"
#include "panel/panel.hpp"

namespace panelctl {
namespace {

using Form = DefectKind::Form;

constexpr std::array<DefectKind, 14> all_kinds{{
    {"bright", Form::dot, true},
    {"half-bright", Form::dot, true},
    {"black", Form::dot},
    {"spot", Form::sized},
    {"particle", Form::sized},
    {"scratch", Form::sized},
    {"bubble", Form::sized},
    {"wrinkle", Form::sized},
    {"dent", Form::sized},
    {"panel-dent", Form::sized},
    {"clump", Form::unsized},
    {"line", Form::unsized},
    {"mura", Form::unsized},
    {"damage", Form::unsized},
}};

std::string describe(const SizeClass& size, std::string_view symbol) {
    const auto sign = [](const SizeClass::End& end) { return end.included ? "<=" : "<"; };
    if (size.low && !size.high)
        return fmt::format("{} {} {}", symbol, size.low->included ? ">=" : ">",
                           format_number(size.low->mm));
    std::string text(symbol);
    if (size.low)
        text = fmt::format("{} {} {}", format_number(size.low->mm), sign(*size.low), text);
    if (size.high)
        text += fmt::format(" {} {}", sign(*size.high), format_number(size.high->mm));
    return text;
}

std::string dot_label(const Rule& rule) {
    const std::string dots = join(rule.kinds, " or ") + " dots";
    if (rule.spacing_mm)
        return fmt::format("{}{} under {} mm apart", dots, rule.same_color ? " of one color" : "",
                           format_number(*rule.spacing_mm));
    if (rule.circle_mm)
        return fmt::format("{} in one {} mm circle", dots, format_number(*rule.circle_mm));
    if (rule.joined == Range::exactly(1))
        return "single " + dots;
    if (rule.joined == Range::exactly(2))
        return "pairs of " + dots;
    return rule.joined.empty() ? dots : fmt::format("runs of {} {}", rule.joined.describe(), dots);
}

std::optional<SizeClass::End> read_end(const Table& table, std::string_view excluded,
                                       std::string_view included) {
    if (table.has(excluded) && table.has(included))
        throw table.error(included, fmt::format("cannot go with {}", excluded));
    const bool closed = table.has(included);
    const auto mm = table.number(closed ? included : excluded, blemish_bounds);
    return mm ? std::optional(SizeClass::End{*mm, closed}) : std::nullopt;
}

SizeClass read_size_class(const Table& parent, std::string_view key) {
    const Table table = parent.table(key);
    table.allow({"over", "from", "under", "to"});
    const SizeClass size{read_end(table, "over", "from"), read_end(table, "under", "to")};
    if (parent.has(key) && size.empty())
        throw parent.error(key, "needs an end, such as { over = 0.2, to = 0.4 }");
    if (size.low && size.high && size.low->mm >= size.high->mm)
        throw parent.error(key, "must end above its start");
    return size;
}

/// Refuses keys that cannot work together, since such a rule would pass every panel.
void require_coherent(const Table& table, const Rule& rule, const Glass& glass) {
    const auto only_for = [&](Form form, std::string_view what, const Strings& keys) {
        for (const std::string& key : keys)
            for (const std::string& kind : rule.kinds)
                if (table.has(key) && defect_kind(kind).form != form)
                    throw table.error(key, fmt::format("is for {}, not for \"{}\"", what, kind));
    };
    only_for(Form::dot, "dots", {"colors", "joined", "spacing_mm", "circle_mm"});
    only_for(Form::sized, "blemishes with a size", {"diameter_mm", "width_mm", "length_mm"});

    for (const auto& [one, other] : {std::pair{"joined", "spacing_mm"},
                                     {"joined", "circle_mm"},
                                     {"spacing_mm", "circle_mm"},
                                     {"diameter_mm", "width_mm"},
                                     {"diameter_mm", "length_mm"}})
        if (table.has(one) && table.has(other))
            throw table.error(other, fmt::format("cannot go with {}. Write two rules.", one));
    if (table.has("joined") && !rule.joined.bounded())
        throw table.error("joined", "needs a number of dots, or min or max");
    if (rule.same_color && !rule.spacing_mm)
        throw table.error("same_color", "needs spacing_mm");
    for (const char* key : {"spacing_mm", "circle_mm"})
        if (table.has(key) && !(glass.width_mm && glass.height_mm))
            throw table.error(key, "needs glass.width_mm and glass.height_mm");
}

Rule read_rule(const Table& table, const Glass& glass) {
    table.allow({"of", "colors", "diameter_mm", "width_mm", "length_mm", "serious", "joined",
                 "spacing_mm", "circle_mm", "same_color", "max", "assumed"});
    Rule rule;
    rule.kinds = table.choices("of", defect_kind_names());
    if (rule.kinds.empty())
        throw table.error("of", "is missing. Name the kinds of defect that the rule counts.");
    rule.colors = table.choices("colors", dot_colors);
    rule.diameter = read_size_class(table, "diameter_mm");
    rule.width = read_size_class(table, "width_mm");
    rule.length = read_size_class(table, "length_mm");
    rule.serious = table.flag("serious").value_or(false);
    rule.joined = read_range(table, "joined", {1, 1000});
    rule.spacing_mm = table.number("spacing_mm", blemish_bounds);
    rule.circle_mm = table.number("circle_mm", blemish_bounds);
    rule.same_color = table.flag("same_color").value_or(false);
    rule.max = table.required("max", table.integer("max", {0, 1000}));
    rule.assumed = table.flag("assumed").value_or(false);
    require_coherent(table, rule, glass);
    return rule;
}

InspectionTable read_table(const Table& table, const Glass& glass) {
    table.allow({"name", "conditions", "round_particle_width_mm", "rules"});
    InspectionTable result{.name = table.required("name", table.text("name")),
                           .conditions = table.texts("conditions")};
    result.round_particle_width = read_size_class(table, "round_particle_width_mm");
    const std::vector<Table> rules = table.tables("rules");
    if (rules.empty() || rules.size() > limits::inspection_rules)
        throw table.error("rules", fmt::format("needs 1 to {} entries", limits::inspection_rules));
    for (const Table& rule : rules)
        result.rules.push_back(read_rule(rule, glass));
    return result;
}

LuminanceLimits read_luminance(const Table& table) {
    table.allow({"cd_m2", "rated_on", "uniformity_percent", "warm_up_minutes"});
    for (const char* key : {"cd_m2", "uniformity_percent"})
        if (table.has(key) && !table.has_table(key))
            throw table.error(key, "needs min, typ or max, such as { min = 80 }");
    return {read_range(table, "cd_m2", luminance_bounds),
            table.choice("rated_on", {"center", "average"}) == "average",
            read_range(table, "uniformity_percent", {1, 100, "%"}),
            table.number("warm_up_minutes", {0, 600})};
}

} // namespace

const Strings& defect_kind_names() {
    static const Strings names = names_in(all_kinds);
    return names;
}

const DefectKind& defect_kind(std::string_view name) {
    return *find_by(all_kinds, &DefectKind::name, name);
}

bool SizeClass::holds(double mm) const {
    return (!low || mm > low->mm || (low->included && mm == low->mm)) &&
           (!high || mm < high->mm || (high->included && mm == high->mm));
}

std::string Rule::label() const {
    const std::string prefix = serious ? "serious " : "";
    if (defect_kind(kinds.front()).form == Form::dot)
        return prefix + dot_label(*this) + (colors.empty() ? "" : ", " + join(colors, " and "));

    Strings parts{prefix + join(kinds, " or ")};
    for (const auto& [size, symbol] : {std::pair{diameter, "d"}, {width, "W"}, {length, "L"}})
        if (!size.empty())
            parts.push_back(describe(size, symbol));
    return join(parts) + (parts.size() > 1 ? " mm" : "");
}

void read_inspection(const Table& file, Panel& panel) {
    if (!file.has("inspection"))
        return;
    const Table part = file.table("inspection");
    part.allow({"notes", "luminance", "table"});
    const std::vector<Table> tables = part.tables("table");
    if (tables.empty() || tables.size() > limits::inspection_tables)
        throw part.error("table", fmt::format("must come 1 to {} times, as [[inspection.table]]",
                                              limits::inspection_tables));

    InspectionLimits& limits = panel.inspection;
    limits.notes = part.texts("notes");
    limits.luminance = read_luminance(part.table("luminance"));
    for (const Table& entry : tables) {
        const InspectionTable& table = limits.tables.emplace_back(read_table(entry, panel.glass));
        for (const Rule& rule : table.rules)
            if (rule.assumed)
                panel.assumed.insert(fmt::format("inspection.{}: {}", table.name, rule.label()));
    }
}

} // namespace panelctl
