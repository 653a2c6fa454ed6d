#include "board/linux/kernel_panel.hpp"

namespace panelctl {
namespace {

bool differs_from_kernels(const Wiring::Backlight& backlight, double pwm_hz) {
    return std::abs(backlight.frequency_hz.value_or(pwm_hz) / pwm_hz - 1) > 0.01;
}

} // namespace

void add_kernel_parts(const Panel& panel, const KernelPanel& kernel, Wiring& wiring) {
    wiring.power.by_kernel = kernel.switches_power && !wiring.power.vdd;
    if (wiring.display.mapping.empty() && panel.link.type == Link::Type::lvds)
        wiring.display.mapping = kernel.mapping;
    if (!wiring.display.rotation)
        wiring.display.rotation = kernel.rotation;

    Wiring::Backlight& backlight = wiring.backlight;
    if (!backlight.pwm && backlight.device.empty() && !kernel.backlight.empty()) {
        backlight.device = kernel.backlight;
        backlight.named_by = Wiring::Backlight::NamedBy::tree;
    } else if (!backlight.device.empty() && Path(backlight.device).filename() == kernel.backlight) {
        backlight.named_by =
            Wiring::Backlight::NamedBy::both; // As in the file from `probe --init`.
    }
    if (backlight.from_tree() && kernel.pwm_hz &&
        !differs_from_kernels(backlight, *kernel.pwm_hz)) {
        backlight.frequency_hz = kernel.pwm_hz;
        backlight.on_off_only = !panel.backlight.pwm_hz.allows(*kernel.pwm_hz) &&
                                panel.backlight.duty_percent.allows(100);
    }
}

KernelWarnings kernel_warnings(const Panel& panel, const KernelPanel& kernel,
                               const Wiring& wiring) {
    const std::string fit =
        fmt::format("panelctl export {} --format dtb --tree BOARD.dtb -o NEW.dtb", panel.operand());
    const Wiring::Backlight& backlight = wiring.backlight;
    KernelWarnings warnings;
    if (wiring.power.by_kernel && !kernel.vdd_first && !panel.from_kernel &&
        !set_up_by_kernel(panel.link.type))
        warnings.emplace_back(
            "order", failure("the kernel switches VDD, and starts the signal before it; the "
                             "datasheet wants VDD first")
                         .advise("To free the lines: {} --take-lines board.toml", fit));
    if (backlight.on_off_only)
        warnings.emplace_back(
            "backlight.frequency_hz",
            failure("the kernel's {}, so the backlight is either off or at 100%",
                    check_pwm_frequency(panel.backlight, *backlight.frequency_hz).describe())
                .advise("To change the period: {}", fit));
    else if (backlight.from_tree() && kernel.pwm_hz &&
             differs_from_kernels(backlight, *kernel.pwm_hz))
        warnings.emplace_back(
            "backlight.frequency_hz",
            failure("the duty rules are applied for {} Hz, but the kernel runs the PWM at {} Hz",
                    format_number(*backlight.frequency_hz), format_number(*kernel.pwm_hz))
                .advise("Leave the frequency out, or change the period: {}", fit));
    return warnings;
}

/// sysfs announces no change of either file, so they have to be polled.
KernelSupply watch_supply(const KernelPanel& kernel) {
    using State = KernelSupply::State;
    const Path& regulator = kernel.regulator;
    const bool is_shown = !regulator.empty() && read_attribute(regulator / "state");
    const auto state = [=, device = kernel.device] {
        // In this order, so that a fall between the two is not taken for a supply that stays on.
        const auto status = read_attribute(device / "power/runtime_status");
        const bool in_use = status == "active" || status == "suspending" || status == "resuming";
        const bool on = is_shown ? read_attribute(regulator / "state") != "disabled" : in_use;
        return !on ? State::off : in_use ? State::in_use : State::on;
    };
    const std::string name = read_attribute(regulator / "name").value_or(regulator.filename());
    return {is_shown ? name + " (the kernel's)" : "", state};
}

} // namespace panelctl
