#include "panel/panel_file.hpp"
#include "panel/solver.hpp"

namespace panelctl {
namespace {

using StepKind = Step::Kind;

std::optional<Spi> read_spi(const Table& file, Panel& panel) {
    if (!file.has("spi"))
        return std::nullopt;
    const Table table = open_section(file, "spi", {"words", "mode", "max_khz", "select"},
                                     {"mode", "max_khz"}, panel);
    const std::string words =
        table.required("words", table.choice("words", {"8-bit", "9-bit", "16-bit", "32-bit"}));
    return Spi{std::stoi(words), table.integer("mode", {0, 3}).value_or(0),
               table.number("max_khz", {1, 100'000, "kHz"}).value_or(Spi{}.max_khz),
               table.choice("select", {"send", "word"}) == "word"};
}

void read_wait(const Table& table, Step& step) {
    step.symbol = table.text("symbol").value_or("");
    step.wait_frames = table.integer("wait_frames", {1, limits::wait_frames}).value_or(0);
    step.wait_ms = read_range(table, "wait_ms", delay_bounds);
    if (!table.has_table("wait_ms"))
        step.wait_ms = {.min = step.wait_ms.min};
    else if (step.wait_ms.typ || step.wait_ms.empty())
        throw table.error("wait_ms", "takes min, max or both");
}

Step read_step(const Table& table, const std::optional<Spi>& spi) {
    const Strings verbs{"on", "off", "high", "low", "send", "wait_ms", "wait_frames"};
    Strings known = verbs;
    if (table.has("wait_ms") || table.has("wait_frames"))
        known.emplace_back("symbol");
    table.allow(known);
    Strings keys = table.keys();
    std::erase(keys, "symbol");
    if (keys.size() != 1)
        throw table.error("step", "needs exactly one of " + join(verbs));

    const std::string& verb = keys.front();
    const auto index = std::ranges::find(verbs, verb) - verbs.begin();
    Step step{.kind = std::min(static_cast<StepKind>(index), StepKind::wait),
              .line = table.line(verb)};
    if (step.kind == StepKind::wait) {
        read_wait(table, step);
    } else if (step.kind != StepKind::send) {
        step.name = lower(*table.text(verb));
        if (step.name.empty() || step.name.size() > 32 || !is_alphanumeric(step.name, "_-"))
            throw table.error(verb, "needs a name of up to 32 letters, digits, _ and -");
    } else if (!spi) {
        throw table.error(verb, "needs an [spi] table that gives the panel's word size");
    } else {
        const std::string text = *table.text(verb);
        try {
            step.bytes = spi->parse(text);
        } catch (const Error& error) {
            throw table.error(verb, error.what());
        }
    }
    return step;
}

Steps read_steps(const Table& table, std::string_view key, const std::optional<Spi>& spi) {
    const std::vector<Table> entries = table.tables(key);
    if (entries.empty() || entries.size() > limits::steps)
        throw table.error(key, fmt::format("needs 1 to {} steps", limits::steps));
    Steps steps = mapped(entries, [&](const Table& entry) { return read_step(entry, spi); });
    // "backlight" means "light", except in a file that has both: there it names a supply.
    if (!find_by(steps, &Step::name, "light"))
        for (Step& step : steps)
            if (step.name == "backlight" && !step.is_pin())
                step.name = "light";
    return steps;
}

/// Simulates the sequences, and refuses the first step that could harm a panel.
class SequenceChecker {
public:
    explicit SequenceChecker(const Panel& panel) : panel_(panel) {}

    void run(const Steps& steps, bool up) {
        for (const Step& step : steps) {
            const std::string place =
                fmt::format("{}:{}: step {} of sequence.{} ({})", panel_.origin, step.line,
                            &step - steps.data() + 1, up ? "up" : "down", step.describe());
            const Step* previous = &step == steps.data() ? nullptr : &step - 1;
            const std::string fault = step.kind == StepKind::wait   ? wait_fault(step, previous)
                                      : step.kind == StepKind::send ? needs("vdd")
                                                                    : switch_fault(step, up);
            if (!fault.empty())
                throw bad_input("{} {}", place, fault);
            if (step.raises())
                raised_.emplace(step.name, place);
            else if (step.lowers())
                raised_.erase(step.name);
        }
    }

    bool is_on(const std::string& name) const { return raised_.contains(name); }

    void require_all_lowered() const {
        if (!raised_.empty())
            throw bad_input("{} is never undone", raised_.begin()->second)
                .advise("Switch {} off, or set it low, in sequence.down.", raised_.begin()->first);
    }

private:
    std::string needs(const std::string& name) const {
        if (is_on(name))
            return "";
        return name == "vdd" ? "needs power, but vdd is off"
                             : "needs the video signal, which is off";
    }

    std::string wait_fault(const Step& step, const Step* previous) const {
        if (step.wait_frames && !is_on("signal"))
            return "cannot be met: without a video signal there are no frames";
        if (step.wait_ms.max == 0)
            return "cannot be met: every step takes some time";
        if (step.wait_ms.max && !previous)
            return "cannot be met: its maximum has no step to count from";
        if (previous && previous->kind == StepKind::wait &&
            (step.wait_ms.max || previous->wait_ms.max))
            return "follows another wait, and one of them has a maximum. Merge the two waits";
        return "";
    }

    std::string name_fault(const Step& step) const {
        if (contains({"transmitter", "panel_enable", "backlight_supply", "pwm", "blen", "spi"},
                     step.name) ||
            find_by(panel_.straps, &Strap::name, step.name))
            return "names a strap or a reserved signal, which panelctl switches by itself";
        if (step.is_pin() && contains({"vdd", "signal", "light"}, step.name))
            return "is not a pin: write on or off";
        if (!step.is_pin() && panel_.sequence.has_pin(step.name))
            return "names a pin: write high or low";
        return "";
    }

    std::string switch_fault(const Step& step, bool up) const {
        if (std::string fault = name_fault(step); !fault.empty())
            return fault;
        if (step.is_pin())
            return step.raises() ? needs("vdd") : "";
        if (step.raises() != up)
            return fmt::format("belongs in sequence.{}", up ? "down" : "up");
        if (is_on(step.name) == up)
            return up ? "switches on what is already on" : "switches off what is not on";
        if (up)
            return step.name == "signal"  ? needs("vdd")
                   : step.name == "light" ? needs("signal")
                                          : "";
        if (step.name == "signal" && is_on("light"))
            return "leaves the backlight on without a video signal";
        for (const auto& [name, place] : raised_)
            if (step.name == "vdd" && (name == "signal" || panel_.sequence.has_pin(name)))
                return fmt::format("leaves {} {} without power", name,
                                   name == "signal" ? "running" : "high");
        return "";
    }

    const Panel& panel_;
    std::map<std::string, std::string> raised_; ///< Each part that is on or high, with its step.
};

/// The waits between two switches of one list. It has a maximum only if one wait is all there is.
Range time_between(const Steps& steps, StepKind kind, std::string_view from, std::string_view to,
                   double frame_ms) {
    const auto find = [&](std::string_view name) {
        return std::ranges::find_if(steps, [&](const Step& step) { return step.is(kind, name); });
    };
    const std::span between(find(from) + 1, find(to));
    Range range{.min = 0, .max = between.size() == 1 ? between[0].wait_ms.max : std::nullopt};
    for (const Step& step : between)
        *range.min += step.wait_ms.min.value_or(0) + step.wait_frames * frame_ms;
    return range;
}

void derive_delays(const Table& power_table, Panel& panel) {
    const double frame_ms = to_ms(typical_mode(panel).frame_time());
    const auto derive = [&](std::string_view key, StepKind kind, const char* from, const char* to) {
        if (power_table.has(key))
            throw power_table.error(key,
                                    "cannot be used with [sequence]. Make it a wait step there.");
        const std::string name = fmt::format("power.{}", key);
        if (!panel.assumed.contains(kind == StepKind::on ? "sequence.up" : "sequence.down"))
            panel.assumed.erase(name);
        return time_between(kind == StepKind::on ? panel.sequence.up : panel.sequence.down, kind,
                            from, to, frame_ms);
    };
    Power& power = panel.power;
    power.vdd_to_signal_ms = derive("vdd_to_signal_ms", StepKind::on, "vdd", "signal");
    power.signal_to_backlight_ms =
        derive("signal_to_backlight_ms", StepKind::on, "signal", "light");
    power.backlight_to_signal_off_ms =
        derive("backlight_to_signal_off_ms", StepKind::off, "light", "signal");
    power.signal_to_vdd_off_ms = derive("signal_to_vdd_off_ms", StepKind::off, "signal", "vdd");
}

} // namespace

void read_sequence(const Table& file, Panel& panel) {
    panel.spi = read_spi(file, panel);
    if (!file.has("sequence")) {
        if (panel.spi)
            throw file.error("spi", "needs a [sequence] that sends something");
        return;
    }
    const Table table = open_section(file, "sequence", {"up", "down"}, {}, panel);
    panel.sequence = {read_steps(table, "up", panel.spi), read_steps(table, "down", panel.spi)};
    if (panel.sequence.lines().size() > limits::named_lines)
        throw table.error("up",
                          fmt::format("names more than {} supplies and pins", limits::named_lines));

    SequenceChecker checker(panel);
    checker.run(panel.sequence.up, true);
    for (const char* name : {"vdd", "signal", "light"})
        if (!checker.is_on(name))
            throw table.error("up", fmt::format("needs a step {{ on = \"{}\" }}", name));
    checker.run(panel.sequence.down, false);
    checker.require_all_lowered();
    derive_delays(file.table("power"), panel);
}

} // namespace panelctl
