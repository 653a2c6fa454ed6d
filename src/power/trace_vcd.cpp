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

const char* type_of(const Channel& channel) {
    return channel.name == "pwm" ? "real 64" : channel.name == "spi" ? "wire 8" : "wire 1";
}

/// The bus shows a send's first byte, which is its command, and is undriven in between.
std::string change(const Trace& trace, const Edge& edge) {
    const std::string& name = trace.channels()[edge.channel].name;
    const char code = code_of(edge.channel);
    if (name == "pwm")
        return fmt::format("r{} {}\n", format_number(edge.value), code);
    if (name == "spi")
        return fmt::format("b{} {}\n",
                           edge.sent.empty() ? "z" : fmt::format("{:08b}", edge.sent[0]), code);
    return fmt::format("{}{}\n", edge.value != 0 ? 1 : 0, code);
}

} // namespace

std::string trace_as_vcd(const Trace& trace, std::string_view title) {
    std::string vcd = fmt::format("$timescale 1 us $end\n$scope module {} $end\n", word(title));
    std::string initial;
    for (std::size_t i = 0; i < trace.channels().size(); ++i) {
        const Channel& channel = trace.channels()[i];
        vcd +=
            fmt::format("$var {} {} {} $end\n", type_of(channel), code_of(i), word(channel.name));
        initial += change(trace, {trace.start(), i, channel.initial});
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
        vcd += change(trace, edge);
    }
    return vcd + fmt::format("#{}\n", last_us + margin_us);
}

} // namespace panelctl
