#include "cli/flags.hpp"

#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

std::optional<bool> polarity(const Arguments& arguments, const std::string& flag) {
    const auto word = arguments.choice(flag, {"high", "low", "+", "-"});
    return word ? std::optional(word == "+" || word == "high") : std::nullopt;
}

/// The flag's value. If it has a sign, it is added to `present`. `parse` reads a number.
template <class Number>
std::optional<Number> value_or_step(const Arguments& arguments, const std::string& flag,
                                    Number present, const Bounds& bounds,
                                    Number (*parse)(std::string_view, std::string_view,
                                                    const Bounds&)) {
    const auto text = arguments.text(flag);
    if (!text)
        return std::nullopt;
    if (!is_step(*text))
        return parse(*text, flag, bounds);
    const Number value = present + parse(*text, flag, {-bounds.most, bounds.most, bounds.unit});
    if (const auto objection = bounds.objection(value, true))
        throw bad_input("{}: after a step of {}, {}", flag, *text, *objection);
    return value;
}

AxisRequest axis_request(const Arguments& arguments, const std::string& prefix, const Axis& from) {
    const auto count = [&](const char* name, int present) {
        return value_or_step(arguments, prefix + name, present, count_bounds, parse_integer);
    };
    return {count("fp", from.front_porch), count("sync", from.sync), count("bp", from.back_porch),
            count("total", from.total()), polarity(arguments, prefix + "sync-polarity")};
}

} // namespace

Options mode_options() {
    return {
        {"--clock", "MHZ", "Pixel clock. Here and below, +N or -N is a step"},
        {"--refresh", "HZ", "Refresh rate"},
        {"--hfp", "CLOCKS", "Horizontal front porch"},
        {"--hsync", "CLOCKS", "Horizontal sync width"},
        {"--hbp", "CLOCKS", "Horizontal back porch"},
        {"--htotal", "CLOCKS", "Horizontal total"},
        {"--vfp", "LINES", "Vertical front porch"},
        {"--vsync", "LINES", "Vertical sync width"},
        {"--vbp", "LINES", "Vertical back porch"},
        {"--vtotal", "LINES", "Vertical total"},
        {"--hsync-polarity", "high|low", "Horizontal sync polarity"},
        {"--vsync-polarity", "high|low", "Vertical sync polarity"},
    };
}

bool has_mode_flags(const Arguments& arguments) {
    const Options options = mode_options();
    return std::ranges::any_of(options,
                               [&](const Option& option) { return arguments.has(option.name); });
}

Mode requested_mode(const Panel& panel, const Arguments& arguments,
                    const std::optional<Mode>& from) {
    const Mode old = from ? *from : typical_mode(panel);
    const Mode mode = adjust_mode(
        panel, old,
        {value_or_step(arguments, "--clock", old.clock_mhz(), clock_bounds, parse_number),
         value_or_step(arguments, "--refresh", old.refresh_hz(), refresh_bounds, parse_number),
         axis_request(arguments, "--h", old.h), axis_request(arguments, "--v", old.v)});
    for (const std::string& warning : rate_warnings(panel, mode))
        warn("{}", warning);
    return mode;
}

} // namespace panelctl
