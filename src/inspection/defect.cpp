#include "inspection/defect.hpp"

namespace panelctl {
namespace {

/// A cell may be megabytes long, and messages quote it.
std::string_view short_value(std::string_view text, std::string_view what) {
    constexpr std::size_t longest = 40;
    text = trim(text);
    if (text.empty())
        throw bad_input("{} is missing", what);
    if (text.size() > longest)
        throw bad_input("{} is longer than {} characters", what, longest);
    return text;
}

double parse_decimal(std::string_view text, std::string_view what, const Bounds& bounds) {
    return parse_number(replaced(short_value(text, what), ",", '.'), what, bounds);
}

int parse_coordinate(std::string_view text, std::string_view what, int pixels) {
    const double value = parse_reading(text, what, {-1e9, 1e9, "px"});
    if (value != std::floor(value))
        throw bad_input("{}: \"{}\" is not a whole number of pixels", what, text);
    if (value < 0 || value >= pixels)
        throw bad_input("{}: {} is off the panel, whose pixels count from 0 to {}", what, text,
                        pixels - 1);
    return static_cast<int>(value);
}

} // namespace

BlemishSize BlemishSize::of_linear(double one_way_mm, double other_way_mm) {
    return {std::min(one_way_mm, other_way_mm), std::max(one_way_mm, other_way_mm), false};
}

double BlemishSize::diameter_mm() const {
    return round_to_nanometre((width_mm + length_mm) / 2);
}

std::string Defect::describe() const {
    std::string text = fmt::format("{}{}", serious ? "serious " : "", kind->name);
    if (is_dot())
        text += fmt::format(" {}", color);
    if (has_size())
        text += fmt::format(" {}{} mm", size.round ? "" : format_number(size.width_mm, 6) + " x ",
                            format_number(size.length_mm, 6));
    return at ? fmt::format("{} at {},{}", text, at->x, at->y) : text;
}

double round_to_nanometre(double mm) {
    return std::round(mm * 1e6) / 1e6;
}

const DefectKind& parse_kind(std::string_view text) {
    std::string name = replaced(lower(short_value(text, "kind")), " _", '-');
    if (name.ends_with("-dot"))
        name.erase(name.rfind('-'));
    if (name == "dark")
        name = "black";
    if (!contains(defect_kind_names(), name))
        throw bad_input("unknown kind \"{}\". {}", text, suggest(name, defect_kind_names()));
    return defect_kind(name);
}

std::string_view parse_color(std::string_view text) {
    const std::string name = lower(trim(text));
    for (const std::string& color : dot_colors)
        if (name == color || name == color.substr(0, 1))
            return color;
    throw bad_input("a dot's color must be red, green or blue{}. A whole pixel is three dots.",
                    name.empty() ? "" : fmt::format(", not \"{}\"", short_value(text, "color")));
}

Pixel parse_pixel(std::string_view x, std::string_view y, const Panel& panel) {
    return {parse_coordinate(x, "x", panel.width()), parse_coordinate(y, "y", panel.height())};
}

double parse_mm(std::string_view text, std::string_view what) {
    return round_to_nanometre(parse_decimal(text, what, blemish_bounds));
}

bool parse_yes_or_no(std::string_view text, std::string_view what) {
    const std::string answer = lower(trim(text));
    if (contains({"", "no", "n", "false", "0"}, answer))
        return false;
    if (contains({"yes", "y", "true", "1", "x"}, answer))
        return true;
    throw bad_input("{} must be yes or no, not \"{}\"", what, short_value(text, what));
}

double parse_reading(std::string_view text, std::string_view what, const Bounds& bounds) {
    text = short_value(text, what);
    const std::string shape = replaced(replaced(text, "0123456789", '9'), ".", ',');
    if ((shape == "9,999" || shape == "99,999") && !text.starts_with('0'))
        throw bad_input("{}: \"{}\" may hold decimals or thousands. Write it without a thousands "
                        "separator, and with fewer decimals.",
                        what, text);
    return parse_decimal(text, what, bounds);
}

} // namespace panelctl
