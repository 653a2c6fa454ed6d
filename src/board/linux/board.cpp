#include "board/linux/board.hpp"

#include "board/linux/kms_display.hpp"
#include "board/linux/running_panels.hpp"

namespace panelctl {
namespace {

template <class Search>
void look_for(Survey& survey, const std::string& part, Search search) {
    try {
        search();
    } catch (const DeviceMissing& error) {
        survey.problems.push_back({part, error, true});
    } catch (const Error& error) {
        survey.problems.push_back({part, error, false});
    }
}

void add_line(Survey& survey, FoundLine found) {
    for (const FoundLine& other : survey.lines)
        if (other.chip == found.chip && other.line.offset == found.line.offset)
            throw found.role.clash_with(other.role.key, found.describe());
    survey.lines.push_back(std::move(found));
}

std::vector<PixelFormat> formats_to_try(const Wiring& wiring) {
    if (wiring.display.pixel_format.empty())
        return {std::begin(pixel_formats), std::end(pixel_formats)};
    return {pixel_format_named(wiring.display.pixel_format)};
}

} // namespace

Output await_output(const Wiring& wiring, const Panel* panel, DeviceWait& device_wait) {
    const Wiring::Display& names = wiring.display;
    while (true) {
        try {
            Output output = find_output(names.device, names.connector, panel);
            if (!is_last_resort(output, names.device, names.connector) ||
                !device_wait.wait_for(
                    "a panel's connector. To use HDMI or the like at once, give --connector"))
                return output;
        } catch (const DeviceMissing& error) {
            if (!device_wait.wait_for("the display"))
                throw with_missing_driver(error);
        }
    }
}

Wiring wiring_on_this_board(const Panel& panel, Wiring wiring, DeviceWait& device_wait) {
    try {
        const Output output = await_output(wiring, &panel, device_wait);
        auto kernel = find_kernel_panel(output);
        while (kernel && kernel->backlight_pending && device_wait.wait_for("the panel's backlight"))
            kernel = find_kernel_panel(output);
        if (kernel)
            add_kernel_parts(panel, *kernel, wiring);
    } catch (const Error&) { // The survey reports it.
    }
    return wiring;
}

Survey survey_board(const Panel& panel, const Wiring& wiring) {
    Survey survey;
    look_for(survey, "display", [&] {
        DeviceWait none;
        survey.output = await_output(wiring, &panel, none);
        survey.kernel = find_kernel_panel(*survey.output);
        require_access(survey.output->card.node());
    });
    if (survey.kernel)
        survey.warnings = kernel_warnings(panel, *survey.kernel, wiring);

    const std::vector<LineRole> roles = line_roles(panel, wiring);
    const GpioChips gpio = roles.empty() ? GpioChips{} : list_gpio_chips();
    for (const LineRole& role : roles)
        look_for(survey, role.key, [&] { add_line(survey, find_line(gpio, role)); });

    const Wiring::Backlight& backlight = wiring.backlight;
    if (backlight.pwm)
        look_for(survey, "backlight.pwm", [&] { survey.pwm = find_pwm(*backlight.pwm); });
    if (!backlight.device.empty())
        look_for(survey, "backlight.device",
                 [&] { survey.backlight = find_backlight_device(backlight.device); });
    if (!wiring.spi.device.empty())
        look_for(survey, "spi.device", [&] { survey.spidev = find_spidev(wiring.spi.device); });
    return survey;
}

Survey await_board(const Panel& panel, const Wiring& wiring, DeviceWait& device_wait) {
    while (true) {
        Survey survey = survey_board(panel, wiring);
        if (!survey.problems.empty() &&
            std::ranges::all_of(survey.problems, &Survey::Problem::may_appear) &&
            device_wait.wait_for(survey.problems.front().part))
            continue;
        throw_if_any(mapped(survey.problems, &Survey::Problem::error));
        return survey;
    }
}

Board claim_board(const Survey& survey, const Panel& panel, const Wiring& wiring,
                  const Mode& mode) {
    const Output& output = survey.output.value();
    Board board{std::make_unique<SystemClock>(),
                claim_display(output, mode, panel.from_kernel, formats_to_try(wiring))};
    board.device_nodes.push_back(output.card.node());
    for (const auto& warning : {fbdev_warning(output.card), substitution_warning(output)})
        if (warning)
            warn("{}", warning->what());
    for (const auto& [part, warning] : survey.warnings)
        warn("{}", warning.what());

    const DutyRange duty = duty_range(panel, wiring);
    Fd spidev = survey.spidev ? open_spidev(*survey.spidev, *panel.spi) : Fd();
    if (survey.pwm)
        board.dimmer = claim_pwm(*survey.pwm, duty.period(), wiring.backlight.inverted);
    if (survey.backlight)
        board.dimmer = claim_backlight_device(
            *survey.backlight, duty, wiring.backlight.named_by == Wiring::Backlight::NamedBy::tree);
    if (survey.kernel && wiring.power.by_kernel)
        board.kernel_supply = watch_supply(*survey.kernel);

    // The GPIO lines come last. If the bootloader lit the panel, releasing a line after a later
    // failure could cut the panel's power.
    board.lines = claim_lines(survey.lines);
    append(board.device_nodes, mapped(survey.lines, &FoundLine::chip));
    if (survey.spidev) {
        board.bus = spidev_bus(std::move(spidev), *survey.spidev, *panel.spi, board.line("spi.dc"));
        board.device_nodes.push_back(*survey.spidev);
    } else if (wiring.spi.sck) {
        board.bus = bit_banged_bus(*panel.spi, board);
    }
    return board;
}

} // namespace panelctl
