#include "formats/import/init_values.hpp"

#include "base/c/expression.hpp"
#include "base/error.hpp"
#include "base/excerpt.hpp"
#include "panel/bus_format.hpp"

#include <algorithm>

namespace panelctl {

std::string init_code_macros() {
    // clang-format off
    const std::map<std::string_view, std::map<std::string_view, int>> by_prefix{
        {"", {{"true", 1}, {"false", 0}, {"HIGH", 1}, {"LOW", 0}, {"GPIO_PIN_SET", 1},
              {"portTICK_PERIOD_MS", 1}, {"portTICK_RATE_MS", 1}, {"GPIO_PIN_RESET", 0}}},
        {"MIPI_DCS_", {{"NOP", 0x00}, {"SOFT_RESET", 0x01}, {"ENTER_SLEEP_MODE", 0x10},
            {"EXIT_SLEEP_MODE", 0x11}, {"ENTER_PARTIAL_MODE", 0x12}, {"ENTER_NORMAL_MODE", 0x13},
            {"EXIT_INVERT_MODE", 0x20}, {"ENTER_INVERT_MODE", 0x21}, {"SET_GAMMA_CURVE", 0x26},
            {"SET_DISPLAY_OFF", 0x28}, {"SET_DISPLAY_ON", 0x29}, {"SET_COLUMN_ADDRESS", 0x2a},
            {"SET_PAGE_ADDRESS", 0x2b}, {"WRITE_MEMORY_START", 0x2c}, {"SET_PARTIAL_ROWS", 0x30},
            {"SET_TEAR_OFF", 0x34}, {"SET_TEAR_ON", 0x35}, {"SET_ADDRESS_MODE", 0x36},
            {"EXIT_IDLE_MODE", 0x38}, {"SET_PIXEL_FORMAT", 0x3a}, {"SET_DISPLAY_BRIGHTNESS", 0x51},
            {"WRITE_CONTROL_DISPLAY", 0x53}, {"WRITE_POWER_SAVE", 0x55},
            {"PIXEL_FMT_16BIT", 5}, {"PIXEL_FMT_18BIT", 6}, {"PIXEL_FMT_24BIT", 7}}},
        {"DRM_MODE_FLAG_", {{"PHSYNC", 1}, {"NHSYNC", 2}, {"PVSYNC", 4}, {"NVSYNC", 8}}},
        {"DRM_BUS_FLAG_", {{"DE_LOW", 1}, {"DE_HIGH", 2},
            {"PIXDATA_DRIVE_POSEDGE", 4}, {"PIXDATA_SAMPLE_NEGEDGE", 4},
            {"PIXDATA_DRIVE_NEGEDGE", 8}, {"PIXDATA_SAMPLE_POSEDGE", 8}}}};
    // clang-format on
    std::string text = "#define BIT(n) (1 << (n))\n#define pdMS_TO_TICKS(ms) (ms)\n";
    for (const auto& [prefix, values] : by_prefix)
        for (const auto& [name, value] : values)
            text += fmt::format("#define {}{} {}\n", prefix, name, value);
    for (const BusFormat& format : bus_formats)
        text += fmt::format("#define {} {}\n", format.name, format.code);
    return text;
}

Code member_value(Code braces, std::string_view name) {
    for (const Code field : split_at_commas(inside(braces)))
        if (field.size() > 3 && field[0].is(".") && field[1].is(name) && field[2].is("="))
            return field.subspan(3);
    return {};
}

InitValues::InitValues(const Program& program, const Strings& panel_names) : program_(program) {
    const Code code = program.tokens;
    for (std::size_t at = 3; at < code.size(); ++at)
        if (code[at].text.ends_with("_get_match_data") && code[at - 1].is("="))
            pointer_ = code[at - 2].text;
        else if (code[at - 3].is("data") && code[at - 1].is("&") &&
                 contains(panel_names, code[at].text) && program.variables.contains(code[at].text))
            descriptor_ = program.variables.at(code[at].text);
}

std::optional<std::int64_t>
InitValues::descriptor_value(std::span<const std::string_view> path) const {
    const auto pointer = std::find(path.begin(), path.end(), pointer_);
    if (pointer == path.end())
        return std::nullopt;
    Code value = descriptor_;
    for (const std::string_view& member : std::span(pointer + 1, path.end())) {
        if (value.size() == 2 && value[0].is("&") && program_.variables.contains(value[1].text))
            value = program_.variables.at(value[1].text);
        if (!is_enclosed(value, "{") || !value[1].is(".") || value.size() > 4096)
            return std::nullopt;
        value = member_value(value, member);
        if (value.empty() && &member == &path.back())
            return 0; // As C initialises a member that is left out.
    }
    return value.empty() ? std::nullopt : std::optional(evaluate({value.begin(), value.end()}));
}

std::int64_t InitValues::require(Code code, const LocalValues& locals) const {
    std::deque<std::string> numbers;
    Tokens known;
    for (std::size_t at = 0; at < code.size() && known.size() <= expression_tokens; ++at) {
        Token& token = known.emplace_back(code[at]);
        if ((token.is("+") || token.is("-")) && at > 0 && code[at - 1].is(token.text))
            throw bad_input("changes a variable with {0}{0}", token.text);
        if (token.kind != Token::Kind::word)
            continue;
        if (token.is("GPIO") && code.size() == 3 && code[1].is(".")) // Python's GPIO.HIGH
            return require(code.last(1), locals);
        std::vector<std::string_view> path{token.text};
        for (; at + 3 < code.size() && code[at + 1].is("-") && code[at + 2].is(">"); at += 3)
            path.push_back(code[at + 3].text);
        const auto local = locals.find(token.text);
        if (path.size() == 1 && local == locals.end())
            continue;
        const auto value = path.size() == 1 ? local->second : descriptor_value(path);
        if (!value)
            throw bad_input("uses {}, which is known only at run time", excerpt(path.back()));
        token.kind = Token::Kind::number;
        token.text = numbers.emplace_back(std::to_string(*value));
    }
    return evaluate(known);
}

std::optional<std::int64_t> InitValues::find(Code code, const LocalValues& locals) const {
    try {
        return require(code, locals);
    } catch (const Error&) {
        return std::nullopt;
    }
}

} // namespace panelctl
