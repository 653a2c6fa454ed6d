#include "daemon/requests.hpp"

namespace panelctl {
namespace {

/// The datasheet limits that the panel's video signal and power break at this moment.
Strings present_violations(const Session& session, const std::optional<Mode>& sent) {
    const Panel& panel = session.settings().panel;
    Strings found = sent ? violations(panel, *sent) : Strings{};
    if (const auto hz = session.sequencer().refresh_hz();
        hz && session.sequencer().clock_is_outside())
        found.push_back(fmt::format("the refresh rate was measured at {:.2f} Hz", *hz));
    const Channel* vdd = session.sequencer().trace().channel("vdd");
    if (!session.released() || !vdd)
        return found;
    if (!sent && vdd->value != 0)
        found.emplace_back("the panel is powered and gets no video signal");
    if (sent && vdd->value == 0 && !session.settings().wiring.power.by_kernel)
        found.emplace_back("the panel gets a video signal and no power");
    return found;
}

} // namespace

Json summary_of(const Session& session) {
    return {{"panel", session.settings().panel.name},
            {"state", name_of(session.sequencer().state())},
            {"brightness", rounded(session.dimming().target())},
            {"pattern", session.screen().pattern().name},
            {"released", session.released()},
            {"sudden_blanks", session.sequencer().sudden_blanks()},
            {"mode", session.sequencer().mode()}};
}

Json status_of(const Session& session) {
    const Settings& settings = session.settings();
    const Sequencer& sequencer = session.sequencer();
    const Screen& screen = session.screen();

    Json status = summary_of(session);
    status.update({{"name", settings.name},
                   {"pid", ::getpid()},
                   {"model", settings.panel.model},
                   {"simulated", settings.simulate},
                   {"display", session.display().name()},
                   {"pixel_format", name_of(session.display().front_buffer().format)},
                   {"brightness", rounded(session.level())},
                   {"target", rounded(session.dimming().target())},
                   {"temporary", session.dimming().is_temporary()},
                   {"duty_percent", 0},
                   {"duty_range", session.duty().describe()},
                   {"pwm_hz", pwm_frequency(settings.panel, settings.wiring)},
                   {"pwm", nullptr},
                   {"lines", Json::object()},
                   {"intervals", sequencer.intervals()},
                   {"unchecked", sequencer.unchecked()}});
    if (!settings.wiring.backlight.frequency_known()) {
        status["pwm_hz"] = nullptr;
        status["unchecked"].push_back(
            Unchecked{"pwm_hz", "PWM frequency",
                      "the kernel runs the PWM, and does not report its frequency"});
    }
    if (const auto hz = sequencer.refresh_hz())
        status["measured_hz"] = rounded(*hz, 2);
    for (const Channel& channel : sequencer.trace().channels()) {
        if (channel.name == "pwm")
            status.update({{"pwm", channel.device}, {"duty_percent", rounded(channel.value)}});
        else if (channel.name == "spi")
            status["spi"] = channel.device;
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
    status["violations"] = present_violations(session, sent);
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
