#include "board/sim/board.hpp"

namespace panelctl {
namespace {

class SimLine : public Line {
public:
    SimLine(const Simulation& simulation, LineRole role)
        : simulation_(simulation), role_(std::move(role)) {}

    std::string name() const override { return role_.line + " (simulated)"; }
    bool found_active() const override { return simulation_.found_on.contains(role_.key); }
    void set(bool active) override { simulation_.change(role_.key, active ? 1 : 0); }

private:
    const Simulation& simulation_;
    LineRole role_;
};

class SimDimmer : public Dimmer {
public:
    SimDimmer(const Simulation& simulation, const DutyRange& duty)
        : simulation_(simulation), duty_(duty) {}

    std::string name() const override { return "PWM (simulated)"; }
    bool found_lit() const override { return simulation_.found_on.contains("pwm"); }

    Duration set(Duration on_time) override {
        if (on_time < Duration(0) || on_time > duty_.period())
            throw os_failure(EINVAL, "cannot set the duty of {}", name());
        simulation_.change("pwm", duty_.percent(on_time));
        return on_time;
    }

private:
    const Simulation& simulation_;
    DutyRange duty_;
};

/// A send takes the time of its bits.
class SimBus : public Bus {
public:
    SimBus(const Simulation& simulation, Clock& clock, const Spi& spi)
        : simulation_(simulation), clock_(clock), spi_(spi) {}

    std::string name() const override { return "SPI (simulated)"; }
    void set_powered(bool powered) override { simulation_.change("spi", powered ? 1 : 0); }

    void send(std::span<const std::uint8_t> bytes) override {
        simulation_.change("send", bytes.front());
        const auto bits = static_cast<double>(spi_.words(bytes).size() * spi_.bits);
        for (const TimePoint end = clock_.now() + from_ms(bits / spi_.max_khz); clock_.now() < end;)
            clock_.wait({}, end);
    }

private:
    const Simulation& simulation_;
    Clock& clock_;
    Spi spi_;
};

} // namespace

void SimClock::wait(std::span<pollfd> fds, TimePoint deadline) {
    interrupts_.erase(interrupts_.begin(), interrupts_.upper_bound(now_));
    deadline =
        std::max(now_, std::min(deadline, interrupts_.empty() ? never : *interrupts_.begin()));
    if (!paced_) {
        real_.wait(fds, {});
        const bool ready = std::ranges::any_of(fds, [](auto& fd) { return fd.revents; });
        if (!ready && deadline == never)
            throw failure("the simulation waits for nothing");
        now_ = ready ? now_ : deadline;
        return;
    }
    real_.wait(fds, deadline == never ? never : real_at_now_ + (deadline - now_));
    const TimePoint real_now = real_.now();
    now_ = std::min(deadline, now_ + (real_now - real_at_now_));
    real_at_now_ = real_now;
}

Wiring bench_wiring(const Panel& panel, Wiring wiring) {
    Wiring::Backlight& backlight = wiring.backlight;
    if (!wiring.origin.empty() || wiring.power.vdd || backlight.blen || backlight.pwm)
        return wiring;
    wiring.power.vdd = {"LCD_VDD"};
    backlight.blen = {"LCD_BLEN"};
    backlight.pwm = {"sim", 0};
    if (!panel.link.mappings.empty())
        wiring.display.mapping = panel.link.mappings.front();
    for (const Strap& strap : panel.straps)
        if (!strap.selects_mapping() || !wiring.display.mapping.empty())
            wiring.straps[strap.name] = {"LCD_" + upper(strap.name)};
    for (const std::string& name : panel.sequence.lines())
        wiring.lines[name] = {"LCD_" + upper(name)};
    if (panel.spi)
        wiring.spi.device = "sim";
    return wiring;
}

Board simulated_board(const Simulation& simulation, const Panel& panel, const Wiring& wiring,
                      const Mode& mode) {
    auto clock = std::make_unique<SimClock>(simulation.paced);
    auto display = simulated_display(simulation, *clock, mode,
                                     pixel_format_named(wiring.display.pixel_format));
    Board board{std::move(clock), std::move(display)};
    if (wiring.backlight.pwm || !wiring.backlight.device.empty())
        board.dimmer = std::make_unique<SimDimmer>(simulation, duty_range(panel, wiring));
    if (wiring.spi.wired())
        board.bus = std::make_unique<SimBus>(simulation, *board.clock, panel.spi.value());

    for (const LineRole& role : line_roles(panel, wiring))
        board.lines[role.part] = std::make_unique<SimLine>(simulation, role);
    return board;
}

} // namespace panelctl
