#include "cli/inspect/inspect.hpp"

#include <type_traits>

namespace panelctl {
namespace {

template <class Parse>
auto ask(Terminal& terminal, std::string_view prompt, Parse parse)
    -> std::optional<std::invoke_result_t<Parse, std::string>> {
    while (true) {
        const auto line = terminal.read_line(prompt);
        if (!line || trim(*line).empty())
            return std::nullopt;
        try {
            return parse(decode_text(trim(*line), "the answer"));
        } catch (const Error& error) {
            fmt::print("{}\n", printable(error.what()));
        }
    }
}

BlemishSize parse_size(const std::string& text) {
    const std::string folded = lower(text);
    const auto sides = split(folded, 'x');
    if (sides.size() != 2)
        return BlemishSize::of_round(parse_mm(text, "diameter"));
    const double width_mm = parse_mm(sides[0], "width");
    return BlemishSize::of_linear(width_mm, parse_mm(sides[1], "length"));
}

bool may_be_serious(const Panel& panel, const DefectKind& kind) {
    for (const InspectionTable& table : panel.inspection.tables)
        for (const Rule& rule : table.rules)
            if (rule.serious && contains(rule.kinds, kind.name))
                return true;
    return false;
}

} // namespace

std::optional<std::string> ask_lot(Terminal& terminal) {
    return ask(terminal, "Lot number (Enter for none): ", parse_lot);
}

std::optional<Pixel> ask_position(Terminal& terminal, const Panel& panel) {
    return ask(terminal, "Go to x,y: ", [&](const std::string& text) {
        const auto parts = split(text, text.find(',') == std::string::npos ? ' ' : ',');
        if (parts.size() != 2)
            throw bad_input("give two numbers, such as 120,45");
        return parse_pixel(parts[0], parts[1], panel);
    });
}

std::optional<Defect> ask_defect(Terminal& terminal, const Panel& panel, Pixel at) {
    print_paragraph(join(defect_kind_names()));
    const auto kind =
        ask(terminal, "Kind: ", [](const std::string& text) { return &parse_kind(text); });
    if (!kind)
        return std::nullopt;
    Defect defect{*kind, at};
    const auto fill = [&](auto& field, std::string_view prompt, auto parse) {
        const auto answer = ask(terminal, prompt, parse);
        field = answer.value_or(field);
        return answer.has_value();
    };
    const auto yes = [](const std::string& text) { return parse_yes_or_no(text, "the answer"); };
    if (defect.is_dot() && !fill(defect.color, "Color (r, g or b): ", parse_color))
        return std::nullopt;
    const bool lacks_size =
        defect.is_sized() && !fill(defect.size, "Diameter, or width x length, in mm: ", parse_size);
    if (terminal.interrupted() ||
        (may_be_serious(panel, **kind) && !fill(defect.serious, "Is it serious (y or n)? ", yes)) ||
        (lacks_size && !defect.serious))
        return std::nullopt;
    return defect;
}

std::optional<Readings> ask_readings(Terminal& terminal) {
    return ask(terminal, "Readings 1 to 5, in cd/m2: ", [](const std::string& text) {
        return parse_readings(text, "brightness");
    });
}

} // namespace panelctl
