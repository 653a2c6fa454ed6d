#include "formats/import/import.hpp"

#include "formats/comment.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

/// One table of the file, with its keys aligned and its assumed ones listed last.
struct Section {
    std::string heading;
    std::string_view remark;
    std::vector<Strings> rows;
    Strings assumed;

    void add(std::string_view key, const std::string& value, bool stated = true) {
        rows.push_back({std::string(key), "= " + value});
        if (!stated)
            assumed.push_back(toml_string(key));
    }

    void add(std::string_view key, const Range& range) {
        if (!range.empty())
            add(key, range.to_toml());
    }

    std::string text() && {
        if (rows.empty())
            return {};
        if (!assumed.empty())
            add("assumed", assumed.size() == rows.size() ? "true" : '[' + join(assumed) + ']');
        return fmt::format("\n{}\n{}",
                           remark.empty() ? heading : fmt::format("{:<30} # {}", heading, remark),
                           columns(rows, "", " "));
    }
};

std::string heading(const SourceTiming& timing) {
    std::string text = comment_lines("#", timing.mode().describe());
    text += comment_lines("#", fmt::format("Imported from {} ({}{}{})", timing.place, timing.format,
                                           timing.name.empty() ? "" : ", ", timing.name));
    text += comment_lines(
        "#", "Check this file against the datasheet, and add the datasheet's limits. A value with "
             "only a typ has no limits. Assumed values are not from the source.");
    for (const std::string& warning : timing.warnings)
        text += comment_lines("#", "Warning: " + warning, 2);
    for (const std::string& note : timing.notes)
        text += comment_lines("#", "Note: " + note, 2);

    const std::string size = fmt::format("{}x{} panel", timing.h.active, timing.v.active);
    text += fmt::format("\nformat = {}\nmodel = {}\n", panel_format,
                        toml_string(trim(timing.model).empty() ? size : timing.model));
    return timing.vendor.empty() ? text
                                 : text + fmt::format("vendor = {}\n", toml_string(timing.vendor));
}

Section glass(const SourceTiming& timing) {
    Section section{"[glass]"};
    if (timing.glass.width_mm && timing.glass.height_mm) {
        section.add("width_mm", format_number(*timing.glass.width_mm));
        section.add("height_mm", format_number(*timing.glass.height_mm));
    }
    if (timing.glass.rotation)
        section.add("rotation", std::to_string(*timing.glass.rotation));
    return section;
}

Section link(const SourceTiming& timing) {
    const Link usual;
    Section section{"[link]"};
    section.add("type", toml_string(name_of(timing.link.value_or(timing.assumed_link))),
                timing.link.has_value());
    if (timing.channels != usual.channels)
        section.add("channels", std::to_string(timing.channels));
    section.add("bits", std::to_string(timing.bits.value_or(usual.bits)), timing.bits.has_value());
    if (!timing.mapping.empty())
        section.add("mappings", fmt::format("[{}]", toml_string(timing.mapping)));

    const auto level = [](bool high) { return high ? "\"high\"" : "\"low\""; };
    const Mode mode = timing.mode();
    section.add("hsync", level(mode.h.sync_high), timing.h.sync_high && !timing.polarity_assumed);
    section.add("vsync", level(mode.v.sync_high), timing.v.sync_high && !timing.polarity_assumed);
    section.add("de", level(timing.de_high.value_or(usual.de_high)), timing.de_high.has_value());
    if (timing.samples_on_rising_edge)
        section.add("samples_on", *timing.samples_on_rising_edge ? "\"rising\"" : "\"falling\"");
    return section;
}

void add_axis(Section& section, const std::string& prefix, const SourceAxis& axis, int channels) {
    const auto add = [&](const char* key, const Range& counts) {
        Range share = counts.times(1.0 / channels);
        if (share.min && share.max) // Inwards, to whole clocks.
            share = {std::ceil(*share.min), share.typ, std::floor(*share.max)};
        section.add(prefix + key, share);
    };
    section.add(prefix + "active", format_number(axis.active / channels));
    add("front_porch", axis.front_porch);
    add("sync", axis.sync);
    add("back_porch", axis.back_porch);
    add("start", axis.start);
}

/// KMS counts whole kHz, so the range reaches down to the clock that KMS will get.
Range clock_mhz(const SourceTiming& timing) {
    Range clock = timing.clock_hz.times(1e-6);
    clock.typ = timing.mode().clock_mhz();
    if (clock.min)
        clock.min = std::min(*clock.min, *clock.typ);
    for (auto* limit : {&clock.min, &clock.max})
        if (*limit &&
            (**limit < clock_bounds.least * timing.channels || **limit > clock_bounds.most))
            limit->reset();
    return clock.times(1.0 / timing.channels);
}

Section timing_table(const SourceTiming& timing) {
    Section section{"[timing]", timing.channels == 2 ? "for one of the two channels" : ""};
    section.add("clock_mhz", clock_mhz(timing));
    add_axis(section, "h_", timing.h, timing.channels);
    add_axis(section, "v_", timing.v, 1);
    section.add("line_khz", timing.line_khz);
    section.add("refresh_hz", timing.refresh_hz);
    return section;
}

Section power(const SourceTiming& timing) {
    Section section{"[power]", "the assumed values suit common panels"};
    const Power usual;
    for (const auto& [key, member] : power_rows) {
        if (!timing.up.lines.empty() && has_part(key, "signal"))
            continue; // [sequence] holds these four delays.
        const double* least = find_value(timing.least_ms, key);
        section.add(key, (least ? Range{.min = *least} : usual.*member).to_toml(), least);
    }
    return section;
}

Section spi(const SourceTiming& timing) {
    Section section{"[spi]"};
    if (timing.spi) {
        section.add("words", fmt::format("\"{}-bit\"", timing.spi->bits));
        section.add("mode", std::to_string(timing.spi->mode));
        const double khz = timing.spi->max_khz;
        section.add("max_khz", format_number(khz > 0 ? khz : Spi().max_khz), khz > 0);
        section.add("select", timing.spi->select_each_word ? "\"word\"" : "\"send\"");
    }
    return section;
}

/// The file without its [sequence] and without the delays that a sequence replaces. Comments stay.
std::string without_sequence(std::string_view text) {
    std::string result;
    std::string table;
    for (const std::string_view line : split(trim(text), '\n')) {
        const std::string key = lower(trim(line.substr(0, line.find_first_of("=#"))));
        table = key.starts_with('[') ? key : table;
        const bool is_delay =
            (table == "[power]" || key.starts_with("power.")) && has_part(key, "signal");
        if (!is_delay && table != "[sequence]")
            result += fmt::format("{}\n", line);
        else if (line.find('#') != line.npos)
            result += fmt::format("# {}\n", line);
    }
    return result;
}

} // namespace

std::string imported_panel_file(const SourceTiming& timing) {
    return heading(timing) + glass(timing).text() + link(timing).text() +
           timing_table(timing).text() + power(timing).text() + spi(timing).text() +
           (timing.up.lines.empty() ? "" : sequence_table(timing.up, timing.down));
}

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
