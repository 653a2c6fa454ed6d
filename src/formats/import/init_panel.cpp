// Puts init code into a panel file.

#include "base/table.hpp"
#include "formats/comment.hpp"
#include "formats/import/init_code.hpp"
#include "panel/panel_file.hpp"

#include <algorithm>

namespace panelctl {
namespace {

/// The file without its [sequence] and without the delays that a sequence replaces. Comments stay.
std::string without_sequence(std::string_view text) {
    std::string result;
    std::string table;
    for (const std::string_view line : split(trim(text), '\n')) {
        const std::string key = lower(trim(line.substr(0, line.find_first_of("=#"))));
        table = key.starts_with('[') ? key : table;
        const bool is_delay = (table == "[power]" || key.starts_with("power.")) &&
                              key.ends_with("_ms") && contains_any(key, {"signal"});
        if (!is_delay && table != "[sequence]")
            result += fmt::format("{}\n", line);
        else if (line.find('#') != line.npos)
            result += fmt::format("# {}\n", line);
    }
    return result;
}

std::string step_text(const Step& step) {
    constexpr std::array verbs{"on", "off", "high", "low"};
    if (step.kind == Step::Kind::send)
        return fmt::format("send = \"{}\"", hex_bytes(step.bytes));
    if (step.kind != Step::Kind::wait)
        return fmt::format("{} = \"{}\"", verbs.at(static_cast<std::size_t>(step.kind)), step.name);
    if (step.wait_frames > 0)
        return fmt::format("wait_frames = {}", step.wait_frames);
    return "wait_ms = " +
           (step.wait_ms.max ? step.wait_ms.to_toml() : format_number(*step.wait_ms.min));
}

/// The lines of one list of [sequence].
struct ListText {
    std::string lines;
    bool assumed = false;

    void add_own(const Step& step) {
        if (step.kind != Step::Kind::wait || step.wait_ms != Range{.min = 0})
            lines +=
                fmt::format("  {{ {}{} }},\n", step_text(step),
                            step.symbol.empty() ? "" : ", symbol = " + toml_string(step.symbol));
    }

    void add_imported(const Steps& steps) {
        for (const Step& step : steps) {
            lines += fmt::format("  {{ {} }},{}\n", step_text(step),
                                 step.symbol.empty() ? "" : "  # assumed: " + step.symbol);
            assumed = assumed || !step.symbol.empty();
        }
    }
};

bool has_kind(const Steps& steps, Step::Kind kind) {
    return std::any_of(steps.begin(), steps.end(), [&](auto& step) { return step.kind == kind; });
}

} // namespace

std::string with_init_code(const Panel& panel, const InitCode& code) {
    if (panel.spi)
        throw bad_input("{}: the panel has commands already", panel.origin)
            .advise("Remove them before you add those of {}.", code.file);
    const Sequence own = sequence_of(panel);
    const auto assumes = [&](std::initializer_list<const char*> keys) {
        return std::any_of(keys.begin(), keys.end(),
                           [&](const char* key) { return panel.assumed.contains(key); });
    };
    ListText up{.assumed = assumes(
                    {"sequence.up", "power.vdd_to_signal_ms", "power.signal_to_backlight_ms"})};
    ListText down{.assumed = assumes({"sequence.down", "power.backlight_to_signal_off_ms",
                                      "power.signal_to_vdd_off_ms"})};
    bool has_waited = !code.before_signal.empty() && code.before_signal[0].bytes.empty();
    for (const Step& step : own.up) {
        if (step.wait_ms.max && !contains_any(up.lines, {"on = \"signal\""}))
            throw bad_input("{}: the panel limits a delay before the video signal starts, and the "
                            "init code would lengthen it",
                            panel.origin);
        has_waited = has_waited || step.wait_ms.min > 0;
        if (!step.is(Step::Kind::on, "signal")) {
            up.add_own(step);
            continue;
        }
        if (!has_waited)
            up.add_imported({{.kind = Step::Kind::wait,
                              .wait_ms = {.min = 120},
                              .symbol = "the code does not wait for the panel to start"}});
        up.add_imported(code.before_signal);
        up.add_own(step);
        up.add_imported(code.after_signal);
    }

    bool reset_is_high = false;
    for (const Steps* steps :
         {&code.before_signal, &code.after_signal, &code.before_signal_off, &code.after_signal_off})
        for (const Step& step : *steps)
            reset_is_high = step.is_pin() ? step.raises() : reset_is_high;
    if (!has_kind(code.before_signal_off, Step::Kind::send) &&
        !has_kind(code.after_signal_off, Step::Kind::send)) {
        down.lines = "  # assumed: the panel needs no commands here, since the code has none\n";
        down.assumed = true;
    }
    for (const Step& step : own.down) {
        const bool stops_signal = step.is(Step::Kind::off, "signal");
        down.add_imported(stops_signal ? code.before_signal_off : Steps());
        if (step.is(Step::Kind::off, "vdd") && reset_is_high)
            down.add_own({Step::Kind::low, "reset"});
        down.add_own(step);
        down.add_imported(stops_signal ? code.after_signal_off : Steps());
    }

    std::string text = without_sequence(panel.source) + '\n';
    text += comment_lines("#", fmt::format("The commands are from {}. It does not say how they are "
                                           "framed, so check [spi] against the datasheet.",
                                           code.file));
    for (const std::string& warning : code.warnings)
        text += comment_lines("#", "Warning: " + warning, 2);
    text +=
        fmt::format("[spi]\nwords   = \"9-bit\"\nmode    = 0\nselect  = \"{}\"\nassumed = true\n"
                    "\n[sequence]\nup = [\n{}]\ndown = [\n{}]\n",
                    code.select_each_word ? "word" : "send", up.lines, down.lines);
    if (up.assumed || down.assumed)
        text += fmt::format("assumed = {}\n", !down.assumed ? "[\"up\"]"
                                              : up.assumed  ? R"(["up", "down"])"
                                                            : "[\"down\"]");
    parse_panel(text, panel.origin + " with the init code");
    return text;
}

} // namespace panelctl
