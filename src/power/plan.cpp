#include "power/plan.hpp"

namespace panelctl {
namespace {

using ActionKind = Action::Kind;

Steps::const_iterator find_switch(const Steps& steps, std::string_view name) {
    return std::ranges::find(steps, name, &Step::name);
}

/// The kernel's VDD comes and goes with the signal. So that no pin is high and no command is sent
/// without power, the signal becomes the first step after VDD and the last before it.
void tie_signal_to_vdd(Sequence& lists) {
    for (Steps* steps : {&lists.up, &lists.down}) {
        const Step signal = *find_switch(*steps, "signal");
        steps->erase(find_switch(*steps, "signal"));
        steps->insert(find_switch(*steps, "vdd") + (steps == &lists.up ? 1 : 0), signal);
    }
}

/// Whether the steps of `up` from the signal on restore all that `down` undoes before the signal.
bool restart_suffices(const Sequence& lists) {
    const std::span undone(lists.down.begin(), find_switch(lists.down, "signal"));
    const std::span redone(find_switch(lists.up, "signal"), lists.up.end());
    return std::ranges::all_of(undone, [&](const Step& step) {
        if (step.kind != Step::Kind::send)
            return step.name.empty() || find_by(redone, &Step::name, step.name);
        // MIPI's "software reset" undoes everything, and only "sleep out" undoes "sleep in".
        const bool sleeps = step.bytes == Payload{0x10};
        return step.bytes != Payload{0x01} && std::ranges::any_of(redone, [&](const Step& s) {
                   return s.kind == Step::Kind::send && (!sleeps || s.bytes == Payload{0x11});
               });
    });
}

/// "signal_to_backlight" for the intervals of [power], whichever way the file states them.
std::string interval_name(const Step& from, const Step& to) {
    const std::map<std::pair<std::string, std::string>, std::string> known{
        {{"vdd on", "signal on"}, "vdd_to_signal"},
        {{"signal on", "light on"}, "signal_to_backlight"},
        {{"light off", "signal off"}, "backlight_to_signal_off"},
        {{"signal off", "vdd off"}, "signal_to_vdd_off"}};
    const auto found = known.find({from.describe(), to.describe()});
    return found == known.end() ? "" : found->second;
}

struct Planner {
    Plan& plan;
    const Panel& panel;
    const Wiring& wiring;

    void add_list(const Steps& steps, bool up) {
        std::size_t since = plan.actions.size();
        ActionRange previous = add(ActionKind::none, "", false); // What a leading wait counts from.
        if (up)
            add(ActionKind::line, "transmitter", true);
        const Step* before = nullptr;
        for (auto step = steps.begin();; ++step) {
            const auto first_wait = step;
            step = std::find_if(step, steps.end(),
                                [](const Step& each) { return each.kind != Step::Kind::wait; });
            const Step* next = step == steps.end() ? nullptr : &*step;
            Wait rule{.from = previous, .holds_back = plan.actions.size(), .counts_from = since};
            rule.to = previous = next ? add_step(*next) : add(ActionKind::none, "", false);
            if (first_wait != step || !before)
                since = rule.holds_back;
            if (first_wait != step && before && next)
                name(rule.delay, *before, *first_wait, *next,
                     fmt::format("{}_{}", up ? "up" : "down", first_wait - steps.begin() + 1));
            add_rule(std::move(rule), {first_wait, step}, before);
            if (!next)
                break;
            before = next;
        }
        if (!up)
            add(ActionKind::line, "transmitter", false);
    }

    ActionRange add(ActionKind kind, const std::string& part, bool on, bool level = true) {
        plan.actions.push_back({kind, part, on, part.empty() ? 0 : plan.slot_of(part), level});
        return {plan.actions.size() - 1, plan.actions.size() - 1};
    }

    /// The straps, the enable pin and the bus. Like any input, they must not be high into an
    /// unpowered panel.
    void add_inputs(bool on) {
        for (const Strap& strap : panel.straps)
            add(ActionKind::line, strap_part(strap.name), on,
                strap.level_for(wiring.strap_conditions()));
        add(ActionKind::line, "panel_enable", on);
        if (panel.spi)
            add(ActionKind::bus, "spi", on);
    }

    ActionRange add_light(bool on) {
        const ActionRange first = add(ActionKind::line, on ? "backlight_supply" : "blen", on);
        add(ActionKind::pwm, "pwm", on);
        const ActionRange last = add(ActionKind::line, on ? "blen" : "backlight_supply", on);
        return (on ? plan.light_on : plan.light_off) = {first.first, last.last};
    }

    ActionRange add_step(const Step& step) {
        if (step.kind == Step::Kind::send) {
            const ActionRange span = add(ActionKind::send, "spi", true);
            plan.actions.back().bytes = step.bytes;
            return span;
        }
        const bool on = step.raises();
        if (step.name == "light")
            return add_light(on);

        const bool brings_power = step.name == (wiring.power.by_kernel ? "signal" : "vdd");
        if (brings_power && !on) {
            for (const std::string& name : panel.sequence.lines())
                if (panel.sequence.has_pin(name)) // One may have been raised by hand.
                    add(ActionKind::line, name, false);
            add_inputs(false);
        }
        const ActionRange span =
            add(step.name == "signal" ? ActionKind::signal : ActionKind::line, step.name, on);
        if (step.name == "signal")
            (on ? plan.signal_on : plan.signal_off) = span.first;
        if (step.name == "vdd") {
            (on ? plan.vdd_on : plan.vdd_off) = span.first;
            if (on)
                plan.waits.push_back(
                    {{.limit_ms = after_rise({})}, 0, span, span, span.first + 1, span.first});
        }
        if (brings_power && on)
            add_inputs(true);
        return span;
    }

    static void name(Delay& delay, const Step& from, const Step& wait, const Step& to,
                     const std::string& place) {
        const std::string known = interval_name(from, to);
        delay.name = known.empty() ? place : known;
        delay.label =
            (wait.symbol.empty() ? "" : wait.symbol + ", ") +
            (known.empty() ? from.describe() + " to " + to.describe() : interval_label(known));
    }

    void add_rule(Wait rule, std::span<const Step> waits, const Step* before) {
        double least = 0;
        for (const Step& wait : waits) {
            least += wait.wait_ms.min.value_or(0);
            rule.frames += wait.wait_frames;
        }
        // Without BLEN, the PWM switches the backlight off, and it may first finish its period.
        const Wiring::Backlight& backlight = wiring.backlight;
        if (before && before->is(Step::Kind::off, "light") && backlight.pwm && !backlight.blen)
            least += 1e3 / pwm_frequency(panel, wiring);

        rule.delay.limit_ms = {.min = least,
                               .max = waits.size() == 1 ? waits[0].wait_ms.max : std::nullopt};
        if (before && before->is(Step::Kind::on, "vdd"))
            rule.delay.limit_ms = after_rise(rule.delay.limit_ms);
        if (waits.empty() && rule.delay.limit_ms.min == 0)
            return;
        if (before && before->name != "light")
            plan.actions[rule.from.last].wait_after = plan.waits.size();
        plan.waits.push_back(std::move(rule));
    }

    Range after_rise(const Range& wait_ms) const {
        return panel.power.after_rise(wait_ms, wiring.power.vdd_rise_ms);
    }
};

} // namespace

Delay Wait::for_frame_time(Duration frame_time) const {
    Delay result = delay;
    // Rounded up to the tenth of a millisecond in which intervals are shown.
    result.limit_ms.min =
        delay.limit_ms.min.value_or(0) + std::ceil(10 * to_ms(frames * frame_time)) / 10;
    return result;
}

Plan::Plan(const Panel& panel, const Wiring& wiring) : parts{"transmitter", "vdd", "panel_enable"} {
    for (const Strap& strap : panel.straps)
        parts.push_back(strap_part(strap.name));
    append(parts, panel.sequence.lines());
    append(parts, {"spi", "signal", "backlight_supply", "pwm", "blen"});

    Sequence lists = sequence_of(panel);
    if (wiring.power.by_kernel && !steps_beyond_short_form(panel).empty())
        tie_signal_to_vdd(lists);
    Planner planner{*this, panel, wiring};
    planner.add_list(lists.up, true);
    first_down = actions.size();
    planner.add_list(lists.down, false);
    restart_end = restart_suffices(lists) ? signal_off + 1 : actions.size();

    for (std::size_t i = 0;
         i < first_down && actions[accepts_commands_from].kind != ActionKind::send; ++i)
        if (actions[i].kind == ActionKind::send ||
            (actions[i].kind == ActionKind::line && !light_on.contains(i)))
            accepts_commands_from = i;

    const Power& power = panel.power;
    off_time = {"vdd_off", interval_label("vdd_off", power.symbol("vdd_off_ms")),
                power.off_time(wiring.power.vdd_fall_ms)};
    waits.push_back({off_time, 0, {vdd_off, vdd_off}, {vdd_on, vdd_on}, 0, vdd_off});

    // Long enough for most modesets, which must not cost a whole power cycle.
    if (cuts_when_blanked(panel, wiring))
        vdd_hold_when_blanked =
            from_ms(std::min(500.0, power.longest_without_signal_ms().value_or(1e3) / 2));
}

std::size_t Plan::slot_of(std::string_view part) const {
    return std::ranges::find(parts, part) - parts.begin();
}

} // namespace panelctl
