#include "cli/mode_flags.hpp"

#include "panel/panel_file.hpp"

#include <algorithm>

namespace panelctl {
namespace {

std::optional<bool> polarity(const Arguments& arguments, const std::string& flag) {
    if (!arguments.has(flag))
        return std::nullopt;
    const std::string word = lower(*arguments.text(flag));
    if (!contains({"+", "-", "high", "low"}, word))
        throw bad_input("{}: \"{}\" is no polarity. Choose from: high, low, +, -.", flag, word);
    return word == "+" || word == "high";
}

AxisRequest axis_request(const Arguments& arguments, const std::string& prefix) {
    return {arguments.integer(prefix + "fp", count_bounds),
            arguments.integer(prefix + "sync", count_bounds),
            arguments.integer(prefix + "bp", count_bounds),
            arguments.integer(prefix + "total", count_bounds),
            polarity(arguments, prefix + "sync-polarity")};
}

} // namespace

Options mode_options() {
    return {
        {"--clock", "MHZ", "Pixel clock"},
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
    return std::any_of(options.begin(), options.end(),
                       [&](const Option& option) { return arguments.has(option.name); });
}

ModeRequest mode_request(const Arguments& arguments) {
    return {arguments.number("--clock", clock_bounds),
            arguments.number("--refresh", refresh_bounds), axis_request(arguments, "--h"),
            axis_request(arguments, "--v")};
}

Mode requested_mode(const Panel& panel, const Arguments& arguments) {
    return adjust_mode(panel, typical_mode(panel), mode_request(arguments));
}

} // namespace panelctl
