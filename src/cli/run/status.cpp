#include "cli/commands.hpp"
#include "daemon/requests.hpp"
#include "daemon/unix_socket.hpp"

namespace panelctl {
namespace {

std::string text(const Json& object, const char* key) {
    const Json& value = object.at(key);
    return value.is_number() ? format_number(value) : value.get<std::string>();
}

std::string describe_level(const Json& status) {
    std::string level = text(status, "brightness") + "%";
    if (status.value("target", status.at("brightness")) != status.at("brightness"))
        level += ", fading to " + text(status, "target") + "%";
    return status.value("temporary", false) ? level + ", temporary" : level;
}

void print_status(const Json& status) {
    std::vector<Strings> rows{
        {"panel", fmt::format("{} ({})", text(status, "panel"), text(status, "model"))},
        {"state", text(status, "state")},
        {"daemon", fmt::format("\"{}\", pid {}", text(status, "name"), text(status, "pid"))},
        {"display", text(status, "display") + ", " + text(status, "pixel_format")},
        {"mode", status.at("mode").get<Mode>().describe()},
    };
    if (status.contains("measured_hz"))
        rows.push_back({"measured", text(status, "measured_hz") + " Hz"});
    if (status.contains("owner_mode")) {
        const Json& mode = status["owner_mode"];
        rows.push_back(
            {"released", mode.is_null() ? "no video signal" : mode.get<Mode>().describe()});
    } else if (status.contains("frames")) {
        rows.push_back(
            {"pattern", fmt::format("{}: {} frames, {} missed", text(status, "pattern"),
                                    text(status, "frames"), text(status, "missed_frames"))});
    } else {
        rows.push_back({"pattern", text(status, "pattern")});
    }
    rows.push_back({"backlight", describe_level(status)});
    if (!status.at("pwm").is_null())
        rows.push_back({"PWM", fmt::format("{}%{} on {}; allowed: {}", text(status, "duty_percent"),
                                           status.at("pwm_hz").is_null()
                                               ? ""
                                               : " at " + text(status, "pwm_hz") + " Hz",
                                           text(status, "pwm"), text(status, "duty_range"))});
    for (const auto& [name, line] : status.at("lines").items())
        rows.push_back(
            {upper(name), (line.at("on") == true ? "on, " : "off, ") + text(line, "line")});
    if (status.contains("spi"))
        rows.push_back({"SPI", text(status, "spi")});
    if (status.value("sudden_blanks", 0) > 0)
        rows.push_back({"blanks", text(status, "sudden_blanks") +
                                      " where the video signal stopped before the backlight"});
    for (const Json& violation : status.at("violations"))
        rows.push_back({"OUTSIDE", violation});
    const auto row = [](const Json& interval) {
        return Strings{text(interval, "label"),
                       fmt::format("{:8.1f} ms", interval.at("ms").get<double>()),
                       text(interval, "limit"), text(interval, "verdict")};
    };
    fmt::print("{}{}{}", columns(rows),
               section("Last sequence", mapped(status.at("intervals"), row)),
               describe_unchecked(status.at("unchecked")));
}

void watch(const Arguments& arguments) {
    Client client = connect_to_daemon(arguments);
    for (std::optional<Json> change = client.ask({{"command", "watch"}}); change;
         change = client.next()) {
        const Json summary = unwrap(*change);
        fmt::print("{}",
                   arguments.json() ? encode(summary) : printable(status_line(summary)) + '\n');
        flush_output();
    }
}

Exit status(const Arguments& arguments) {
    if (arguments.has("--watch"))
        watch(arguments);
    else if (const Json reply = ask_daemon(arguments, {{"command", "status"}}); !arguments.json())
        print_status(reply);
    return Exit::ok;
}

} // namespace

Command status_command() {
    return {
        "status",
        "Print the panel's state, and its last delays beside their limits",
        {running_panel_operand, {"--watch", nullptr, "Print a line for each change"}, name_option},
        status};
}

} // namespace panelctl
