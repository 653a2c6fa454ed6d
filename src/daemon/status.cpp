#include "daemon/status.hpp"

#include "panel/json.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {

Json summary_of(const Session& session) {
    return {{"panel", session.settings().panel.name},
            {"state", name_of(session.sequencer().state())},
            {"brightness", rounded(session.dimming().target())},
            {"pattern", session.screen().pattern().name},
            {"released", session.released()},
            {"mode", session.sequencer().mode()}};
}

Json status_of(const Session& session) {
    const Settings& settings = session.settings();
    const Trace& trace = session.sequencer().trace();
    const Screen& screen = session.screen();

    Json status = summary_of(session);
    status.update({{"name", settings.name},
                   {"pid", ::getpid()},
                   {"model", settings.panel.model},
                   {"simulated", settings.simulate},
                   {"display", session.display().name()},
                   {"pixel_format", name_of(session.display().front_buffer().format)},
                   {"duty_percent", 0},
                   {"duty_range", session.duty().describe()},
                   {"pwm_hz", pwm_frequency(settings.panel, settings.wiring)},
                   {"pwm", nullptr},
                   {"lines", Json::object()},
                   {"intervals", trace.latest()}});
    for (const Channel& channel : trace.channels()) {
        if (channel.name == "pwm")
            status.update({{"pwm", channel.device}, {"duty_percent", rounded(channel.value)}});
        else if (channel.name != "signal")
            status["lines"][channel.name] = {{"line", channel.device}, {"on", channel.value != 0}};
    }

    if (const auto& crosshair = screen.pattern().crosshair)
        status["crosshair"] = {{"x", crosshair->x}, {"y", crosshair->y}};
    if (const auto cycle = screen.cycle())
        status["cycle_ms"] = to_ms(*cycle);
    if (screen.pattern().moves())
        status.update({{"frames", screen.frames()}, {"missed_frames", screen.missed()}});

    std::optional<Mode> sent = session.sequencer().mode();
    if (session.released()) {
        sent = session.display().current_mode();
        status["owner_mode"] = sent ? Json(*sent) : Json();
    }
    status["violations"] = sent ? violations(settings.panel, *sent) : Strings{};
    if (!sent && session.sequencer().state() != Sequencer::State::off)
        status["violations"].push_back("the panel is powered and gets no signal");
    return status;
}

std::string status_line(const Json& summary) {
    return fmt::format(
        "{} is {}: {}, backlight {}%, {}", summary.at("panel").get<std::string>(),
        summary.at("state").get<std::string>(), summary.at("mode").get<Mode>().describe(),
        format_number(summary.at("brightness").get<double>()),
        summary.at("released") == true ? "display released"
                                       : "pattern " + summary.at("pattern").get<std::string>());
}

} // namespace panelctl
