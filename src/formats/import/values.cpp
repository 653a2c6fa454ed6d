#include "formats/import/values.hpp"

#include "panel/bus_format.hpp"

namespace panelctl {
namespace {

bool fits(std::string_view text, std::string_view pattern) {
    if (pattern.starts_with('*'))
        return text.ends_with(pattern.substr(1));
    if (pattern.ends_with('*'))
        return text.starts_with(pattern.substr(0, pattern.size() - 1));
    return text == pattern;
}

bool fits_any(std::string_view text, Values::Patterns patterns) {
    return std::ranges::any_of(patterns, std::bind_front(fits, text));
}

/// Empty unless it is a single number.
std::string number_text(const Stated& stated) {
    return stated.fault.empty() && stated.numbers.size() == 1 ? format_number(stated.numbers[0])
                                                              : "";
}

} // namespace

Stated Stated::from_code(std::span<const Tokens> expressions, std::string place) {
    Stated stated{std::move(place)};
    try {
        for (const Tokens& expression : expressions)
            stated.numbers.push_back(static_cast<double>(evaluate(expression)));
    } catch (const Error& error) {
        stated.fault = error.what();
    }
    return stated;
}

Stated Stated::from_text(std::string_view text, std::string place) {
    if (const auto number = to_number(text))
        return {std::move(place), {*number}};
    const Tokens hex{{.text = text, .kind = Token::Kind::number}};
    Stated stated{place, {}, fmt::format("has \"{}\" in place of a number", excerpt(text))};
    if (equal_ignoring_case(text.substr(0, 2), "0x"))
        stated = from_code({&hex, 1}, std::move(place));
    if (!text.empty())
        stated.words = {excerpt(text)};
    return stated;
}

void state(Statements& statements, std::string_view name, Stated stated) {
    if (statements.size() == limits::panel_values)
        throw limits::exceeded(stated.place, limits::panel_values, "values for one panel");
    statements[lower(excerpt(name))] = std::move(stated);
}

Values::Values(Statements statements, SourceTiming& timing, Syntax syntax)
    : statements_(std::move(statements)), timing_(timing), dot_(syntax == Syntax::c ? "." : "") {
    for (const auto& [name, stated] : statements_)
        for (const std::string& label : labels_of(name, stated))
            if (unread_.emplace(name, label).second)
                timing_.unread.insert(label);
}

/// What a warning calls it: with its value if that is a single one, and each flag by itself.
Strings Values::labels_of(const std::string& name, const Stated& stated) const {
    const std::string start = fmt::format("{}{}", dot_, name);
    Strings labels;
    if (stated.is_flags || stated.words.size() == 1)
        for (const std::string& word : stated.words)
            labels.push_back(fmt::format("{} = {}", start, word));
    else if (const std::string number = number_text(stated); !number.empty())
        labels.push_back(fmt::format("{} = {}", start, number));
    return labels.empty() ? Strings{start} : labels;
}

void Values::cross_off(const std::string& name, const std::string& label) {
    if (unread_.erase({name, label}) != 0)
        timing_.unread.erase(timing_.unread.find(label));
}

bool Values::has_number(std::string_view name) const {
    return has(name) && !number_text(statements_.find(name)->second).empty();
}

const Stated* Values::take(std::string_view name) {
    const auto found = statements_.find(name);
    if (found == statements_.end())
        return nullptr;
    for (const std::string& label : labels_of(found->first, found->second))
        cross_off(found->first, label);
    return &found->second;
}

Range Values::range(std::string_view name) {
    const Stated* stated = take(name);
    if (!stated) {
        timing_.missing = name;
        throw bad_input("{}{} is missing", dot_, name);
    }
    const std::vector<double>& numbers = stated->numbers;
    if (stated->fault.empty() && numbers.size() == 1)
        return {.typ = numbers[0]};
    if (stated->fault.empty() && numbers.size() == 3)
        return {numbers[0], numbers[1], numbers[2]};
    timing_.place = stated->place;
    if (!stated->fault.empty())
        throw bad_input("{}{} {}", dot_, name, stated->fault);
    throw bad_input("{}{} must be {}", dot_, name,
                    dot_.empty() ? "<value> or <min typ max>" : "{ min, typ, max }");
}

double Values::number(std::string_view name) {
    return *range(name).typ;
}

void Values::set_clock(std::string_view name, std::string_view unit) {
    const Range clock = range(name);
    const std::string outer = std::exchange(timing_.place, take(name)->place);
    timing_.set_clock(clock, unit);
    timing_.place = outer;
}

SourceAxis Values::axis(const std::array<std::string, 4>& names) {
    return {number(names[0]), range(names[1]), range(names[2]), range(names[3])};
}

void Values::set_positions(Patterns names) {
    timing_.set_positions(mapped(names, [&](std::string_view name) { return number(name); }));
}

std::optional<bool> Values::level(std::string_view name) {
    return has(name) ? std::optional(number(name) != 0) : std::nullopt;
}

double Values::extra(std::string_view name) {
    const Stated* stated = take(name);
    if (!stated)
        return 0;
    if (stated->fault.empty() && stated->numbers.size() == 1)
        return stated->numbers[0];
    timing_.warnings.push_back(
        fmt::format("left out {}{}, which {}", dot_, name,
                    stated->fault.empty() ? "is not one number" : stated->fault));
    return 0;
}

bool Values::is(std::string_view name, std::string_view pattern) {
    const auto found = statements_.find(name);
    if (found == statements_.end())
        return false;
    const auto& [key, stated] = *found;
    const std::string wanted = lower(pattern);
    const auto word = std::ranges::find_if(
        stated.words, [&](const std::string& one) { return fits(lower(one), wanted); });
    if (word == stated.words.end() && number_text(stated) != wanted)
        return false;
    if (stated.is_flags)
        cross_off(key, labels_of(key, stated)[word - stated.words.begin()]);
    else
        take(key);
    return true;
}

void Values::choose(std::optional<bool>& flag, std::string_view name, std::string_view yes,
                    std::string_view no) {
    if (is(name, yes))
        flag = true;
    else if (is(name, no))
        flag = false;
}

void Values::pass_over(Patterns patterns) {
    for (const auto& [name, stated] : statements_)
        if (fits_any(name, patterns))
            take(name);
}

void Values::pass_over_zeros() {
    for (const auto& [name, stated] : statements_)
        if (number_text(stated) == "0" || stated.words == Strings{"NULL"})
            take(name);
}

void Values::leave_to_board(Patterns patterns) {
    for (const auto& [name, stated] : statements_)
        if (fits_any(name, patterns) && unread_.contains({name, labels_of(name, stated)[0]}))
            timing_.wiring.push_back(name);
    pass_over(patterns);
}

std::optional<int> read_rotation(Values& values, std::string_view name) {
    return values.meaning<int>(name, {{"0", 0}, {"90", 90}, {"180", 180}, {"270", 270}});
}

void read_bits_per_colour(Values& values, SourceTiming& timing) {
    for (const int bits : {6, 8})
        if (timing.bits.value_or(bits) == bits && values.is("bpc", std::to_string(bits)))
            timing.bits = bits;
}

bool read_bus_format(Values& values, std::string_view name, SourceTiming& timing) {
    for (const BusFormat& format : bus_formats) {
        if (!values.is(name, format.name) && !values.is(name, std::to_string(format.code)))
            continue;
        timing.bits = format.bits;
        if (contains_any(format.name, {"X8", "565"}))
            timing.notes.push_back(fmt::format(
                "the bus is {}, which has fewer data lines than link.bits suggests", format.name));
        if (format.mapping.empty())
            return true;
        const auto shown = timing.link;
        timing.set_mapping(format.mapping);
        timing.link = shown.value_or(Link::Type::lvds);
    }
    return false;
}

} // namespace panelctl
