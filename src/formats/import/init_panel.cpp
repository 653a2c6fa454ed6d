// Puts init code into a panel file.

#include "base/error.hpp"
#include "formats/comment.hpp"
#include "formats/import/init_code.hpp"
#include "formats/import/step_list.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

/// The file without its [sequence] and without the delays that a sequence replaces. Comments stay.
std::string without_sequence(std::string_view text) {
    std::string result;
    std::string table;
    for (const std::string_view line : split(trim(text), '\n')) {
        const std::string key = lower(trim(line.substr(0, line.find_first_of("=#"))));
        table = key.starts_with('[') ? key : table;
        const bool is_delay =
            (table == "[power]" || key.starts_with("power.")) && contains_any(key, {"signal"});
        if (!is_delay && table != "[sequence]")
            result += fmt::format("{}\n", line);
        else if (line.find('#') != line.npos)
            result += fmt::format("# {}\n", line);
    }
    return result;
}

} // namespace

std::string with_init_code(const Panel& panel, const InitCode& code) {
    if (panel.spi)
        throw bad_input("{}: the panel has commands already", panel.origin)
            .advise("Remove them before you add those of {}.", code.file);
    const auto assumes = [&](const char* list, const char* delay) {
        return panel.assumed.contains(panel.sequence.empty() ? delay : list);
    };
    StepList up{.assumed = assumes("sequence.up", "power.signal_to_backlight_ms")};
    StepList down{.assumed = assumes("sequence.down", "power.backlight_to_signal_off_ms")};
    bool has_waited = false;
    bool reset_is_high = false;
    const auto add_code = [&](StepList& list, const Steps& steps) {
        for (Step step : steps) {
            if (!step.bytes.empty() && !std::exchange(has_waited, true))
                list.wait(120, "the code does not wait for the panel to start");
            has_waited = has_waited || step.kind == Step::Kind::wait;
            reset_is_high = step.is_pin() ? step.raises() : reset_is_high;
            const std::string assumption = std::exchange(step.symbol, {});
            list.add(step, assumption);
        }
    };

    const Sequence own = sequence_of(panel);
    for (bool before_signal = true; const Step& step : own.up) {
        if (before_signal && step.wait_ms.max)
            throw bad_input("{}: the panel limits a delay before the video signal starts, and the "
                            "init code would lengthen it",
                            panel.origin);
        const bool starts_signal = step.is(Step::Kind::on, "signal");
        before_signal = before_signal && !starts_signal;
        has_waited = has_waited || step.wait_ms.min > 0;
        add_code(up, starts_signal ? code.prepare : Steps());
        up.add(step);
        add_code(up, starts_signal ? code.enable : Steps());
    }
    if (!Sequence{code.disable, code.unprepare}.sends()) {
        down.comment("assumed: the panel needs no commands here, because the code has none");
        down.assumed = true;
    }
    for (const Step& step : own.down) {
        const bool stops_signal = step.is(Step::Kind::off, "signal");
        add_code(down, stops_signal ? code.disable : Steps());
        if (step.is(Step::Kind::off, "vdd") && reset_is_high)
            down.add({Step::Kind::low, "reset"});
        down.add(step);
        add_code(down, stops_signal ? code.unprepare : Steps());
    }

    std::string text = without_sequence(panel.source) + '\n';
    text += comment_lines("#", "The commands are from " + code.file +
                                   ". It does not say how they "
                                   "are framed, so check [spi] against the datasheet.");
    for (const std::string& warning : code.warnings)
        text += comment_lines("#", "Warning: " + warning, 2);
    text +=
        fmt::format("[spi]\nwords   = \"9-bit\"\nmode    = 0\nselect  = \"{}\"\nassumed = true\n{}",
                    code.select_each_word ? "word" : "send", sequence_table(up, down));
    parse_panel(text, panel.origin + " with the init code");
    return text;
}

} // namespace panelctl
