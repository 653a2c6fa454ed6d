#include "daemon/requests.hpp"

namespace panelctl {
namespace {

struct Request {
    Session& session;
    const Json& json;
    std::string_view picture;

    bool flag(const char* key) const { return json.value(key, false); }

    std::optional<Duration> duration(const char* key, double least_ms) const {
        constexpr double day_ms = 24 * 3600e3;
        return json.contains(key)
                   ? std::optional(from_ms(read_number(json, key, {least_ms, day_ms})))
                   : std::nullopt;
    }
};

Answer at_once(Json reply) {
    return {[reply = std::move(reply)] { return reply; }};
}

/// Replies with the status once the change has reached the panel. `check` may throw instead.
Answer when_settled(Session& session, std::function<void(const Sequencer&)> check = {}) {
    return {[&session, check = std::move(check)]() -> std::optional<Json> {
        if (!session.settled())
            return std::nullopt;
        if (const auto& fault = session.sequencer().fault())
            throw Error(*fault);
        if (check)
            check(session.sequencer());
        return status_of(session);
    }};
}

void require_state(const Sequencer& sequencer, const std::vector<Sequencer::State>& wanted) {
    if (!contains(wanted, sequencer.state()))
        throw failure("a later command left the panel {}", name_of(sequencer.state()));
}

Error still_powered(const Error& held) {
    return held.advise("The backlight is off, and VDD will follow when the video signal stops. "
                       "--force switches VDD off now.");
}

Answer watch(const Request& request) {
    return {at_once(summary_of(request.session)).reply, Answer::Then::watch};
}

Answer panel(const Request& request) {
    const Settings& settings = request.session.settings();
    return at_once({{"origin", settings.panel.origin},
                    {"path", std::filesystem::absolute(settings.panel.origin).string()},
                    {"source", settings.panel.source},
                    {"wiring", settings.wiring.stated()},
                    {"rotation", mounting_of(settings.panel, settings.wiring)}});
}

Answer on(const Request& request) {
    request.session.power_on();
    return when_settled(request.session, [](const Sequencer& sequencer) {
        require_state(sequencer, {Sequencer::State::on, Sequencer::State::blanked});
    });
}

Answer off(const Request& request) {
    const bool follow = request.flag("follow");
    const auto held = request.session.power_off(request.flag("force"));
    return when_settled(request.session, [held, follow](const Sequencer& sequencer) {
        require_state(sequencer, {Sequencer::State::off, Sequencer::State::dark});
        if (sequencer.state() == Sequencer::State::dark && !follow)
            throw still_powered(
                held.value_or(failure("an application has started the video signal")));
    });
}

Answer down(const Request& request) {
    if (const auto held = request.session.power_off(request.flag("force")))
        return when_settled(request.session,
                            [held](const Sequencer&) { throw still_powered(*held); });
    return {.then = Answer::Then::await_exit};
}

/// Replies once the panel's wait after a command or a pin is over, so a script needs no sleep.
Answer after_pause(const Session& session) {
    return {[&session]() -> std::optional<Json> {
        if (session.sequencer().pausing())
            return std::nullopt;
        return status_of(session);
    }};
}

Answer send_bytes(const Request& request) {
    request.session.send(request.json.at("bytes").get<std::string>());
    return after_pause(request.session);
}

Answer pin(const Request& request) {
    request.session.set_pin(lower(request.json.at("name").get<std::string>()),
                            request.json.at("high").get<bool>());
    return after_pause(request.session);
}

template <void (Session::*method)()>
Answer call_and_settle(const Request& request) {
    (request.session.*method)();
    return when_settled(request.session);
}

Answer backlight(const Request& request) {
    Session& session = request.session;
    std::optional<std::string> remark;
    if (request.json.contains("value")) {
        const Json& value = request.json["value"];
        auto change = LevelChange::parse(value.is_number() ? format_number(value, 6)
                                                           : value.get<std::string>());
        change.temporary = request.flag("temporary");
        if (request.json.contains("min"))
            change.min_percent = read_number(request.json, "min", {0, 100});
        remark = session.dim(change, request.flag("perceptual"),
                             request.duration("fade_ms", 0).value_or(Duration(0)));
    }
    const double level = session.level();
    Json reply{{"brightness", rounded(level)},
               {"target", rounded(session.dimming().target())},
               {"lightness", rounded(lightness_of(level))}};
    if (remark)
        reply["note"] = *remark;
    return at_once(std::move(reply));
}

Answer pattern(const Request& request) {
    const Panel& panel = request.session.settings().panel;
    if (request.flag("give_back"))
        return call_and_settle<&Session::give_back>(request);
    const auto name = request.json.at("name").get<std::string>();
    Pattern pattern;
    if (request.picture.empty()) {
        pattern = parse_pattern(name);
    } else {
        Image image{panel.width(), panel.height(),
                    std::vector<std::uint32_t>(request.picture.size() / 4)};
        std::memcpy(image.pixels.data(), request.picture.data(), request.picture.size());
        pattern = {printable(name), std::make_shared<const Image>(std::move(image))};
        std::erase(pattern.name, '\n'); // It goes into systemd's status line.
    }
    if (request.json.contains("crosshair")) {
        const Json& at = request.json["crosshair"];
        pattern.crosshair =
            Point{static_cast<int>(read_number(at, "x", {0, panel.width() - 1.0})),
                  static_cast<int>(read_number(at, "y", {0, panel.height() - 1.0}))};
    }
    request.session.show(std::move(pattern), request.duration("cycle_ms", 50),
                         request.flag("borrow"));
    return when_settled(request.session);
}

Answer tune(const Request& request) {
    request.session.retime(request.json.at("mode").get<Mode>(), request.flag("force"));
    return when_settled(request.session, [](const Sequencer& sequencer) {
        if (const auto& refusal = sequencer.refusal())
            throw refusal->advise("The panel is back at {}. {}", sequencer.mode().describe(),
                                  refusal->advice());
    });
}

Answer measure(const Request& request) {
    Session& session = request.session;
    const auto frames = read_number(request.json, "frames", {3, limits::measured_frames});
    constexpr std::array sources{"hardware", "timer", "none"};
    const Display::VblankSource source = session.display().vblank_source();
    const auto mode = session.released() ? session.display().current_mode() : std::nullopt;
    Json reply{{"source", sources.at(static_cast<std::size_t>(source))},
               {"display", session.display().name()},
               {"mode", mode.value_or(session.sequencer().mode())},
               {"vblanks", Json::array()}};
    if (source == Display::VblankSource::none)
        return at_once(std::move(reply));

    const auto measurement = session.measure(static_cast<std::size_t>(frames));
    return {[measurement, reply]() mutable -> std::optional<Json> {
        if (!measurement->done())
            return std::nullopt;
        if (measurement->error)
            throw Error(*measurement->error);
        const std::vector<Vblank>& vblanks = measurement->vblanks;
        const std::vector<long> frame = frame_numbers(vblanks);
        for (std::size_t i = 0; i < vblanks.size(); ++i)
            reply["vblanks"].push_back({frame[i], (vblanks[i].time - vblanks[0].time).count()});
        return reply;
    }};
}

struct Handler {
    std::string_view name;
    Answer (*handle)(const Request&);
};

constexpr Handler handlers[] = {
    {"status", [](const Request& request) { return at_once(status_of(request.session)); }},
    {"watch", watch},
    {"panel", panel},
    {"on", on},
    {"off", off},
    {"down", down},
    {"release", call_and_settle<&Session::release>},
    {"reclaim", call_and_settle<&Session::reclaim>},
    {"backlight", backlight},
    {"pattern", pattern},
    {"tune", tune},
    {"send", send_bytes},
    {"pin", pin},
    {"measure", measure},
};

} // namespace

Answer handle_request(Session& session, const Json& request, std::string_view picture) {
    try {
        const auto name = request.at("command").get<std::string>();
        if (const Handler* handler = find_by(handlers, &Handler::name, name))
            return handler->handle({session, request, picture});
        throw bad_input("unknown command \"{}\". {}", name, suggest(name, names_in(handlers)));
    } catch (const Json::exception& error) {
        const std::string_view what = error.what(); // It starts with "[json.exception...]".
        throw bad_input("bad request:{}", what.substr(what.find(']') + 1));
    }
}

} // namespace panelctl
