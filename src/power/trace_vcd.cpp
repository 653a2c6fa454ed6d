#include "power/trace.hpp"

#include <cctype>

namespace panelctl {
namespace {

/// VCD has no escapes, and a blank or a `$` would end the declaration.
std::string word(std::string_view text) {
    std::string result(text);
    for (char& c : result)
        if (!std::isalnum(static_cast<unsigned char>(c)))
            c = '_';
    return result;
}

char code_of(std::size_t channel) {
    return static_cast<char>('A' + channel);
}

std::string change(const Trace& trace, std::size_t channel, double value) {
    if (trace.channels()[channel].name == "pwm")
        return fmt::format("r{} {}\n", format_number(value), code_of(channel));
    return fmt::format("{}{}\n", value != 0 ? 1 : 0, code_of(channel));
}

} // namespace

std::string trace_as_vcd(const Trace& trace, std::string_view title) {
    std::string vcd = fmt::format("$timescale 1 us $end\n$scope module {} $end\n", word(title));
    std::string initial;
    for (std::size_t i = 0; i < trace.channels().size(); ++i) {
        const Channel& channel = trace.channels()[i];
        vcd += fmt::format("$var {} {} {} $end\n", channel.name == "pwm" ? "real 64" : "wire 1",
                           code_of(i), word(channel.name));
        initial += change(trace, i, channel.initial);
    }
    vcd += fmt::format("$upscope $end\n$enddefinitions $end\n#0\n$dumpvars\n{}$end\n", initial);

    // The run starts at 1 ms, so that a viewer shows the levels before the first edge.
    constexpr std::int64_t margin_us = 1000;
    std::int64_t last_us = 0;
    for (const Edge& edge : trace.edges()) {
        const std::int64_t us =
            margin_us + (edge.time - trace.start()) / std::chrono::microseconds(1);
        if (std::exchange(last_us, us) != us)
            vcd += fmt::format("#{}\n", us);
        vcd += change(trace, edge.channel, edge.value);
    }
    return vcd + fmt::format("#{}\n", last_us + margin_us);
}

} // namespace panelctl
