#include "board/linux/board.hpp"

#include "base/log.hpp"
#include "board/bit_bang.hpp"
#include "board/clock.hpp"
#include "board/linux/kernel_power.hpp"
#include "board/linux/kms_display.hpp"
#include "board/linux/missing_driver.hpp"
#include "board/linux/spidev.hpp"
#include "board/linux/sysfs.hpp"

#include <algorithm>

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
    std::vector formats{PixelFormat::xrgb8888, PixelFormat::rgb565};
    const std::string& wanted = wiring.display.pixel_format;
    std::erase_if(formats,
                  [&](PixelFormat format) { return !wanted.empty() && wanted != name_of(format); });
    return formats;
}

/// The error for a missing display, with the driver that the display lacks.
DeviceMissing with_missing_driver(const DeviceMissing& error) {
    const auto driver = missing_driver();
    if (!driver)
        return error;
    return DeviceMissing(failure("{}, and {}", error.cause(), driver->cause())
                             .advise("{} {}", driver->advice(), error.advice()));
}

} // namespace

Output await_output(const Wiring& wiring, const Panel* panel, DeviceWait& device_wait) {
    const Wiring::Display& names = wiring.display;
    while (true) {
        try {
            Output output = find_output(names.device, names.connector, panel);
            if (!is_last_resort(output, names.device, names.connector) ||
                !device_wait.wait_for("a panel's connector, as no connector is named"))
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
    } catch (const Error&) {
        return wiring;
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
        for (const auto& [part, warning] : kernel_warnings(panel, *survey.kernel, wiring))
            survey.warnings.push_back({part, warning, false});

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
        const auto& problems = survey.problems;
        if (problems.empty())
            return survey;
        if (std::all_of(problems.begin(), problems.end(), [](auto& p) { return p.may_appear; }) &&
            device_wait.wait_for(problems.front().part))
            continue;
        Strings messages;
        for (const Survey::Problem& problem : problems)
            messages.emplace_back(problem.error.what());
        throw Error(problems.front().error.exit(), join(messages, "\nand: "));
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
    for (const Survey::Problem& warning : survey.warnings)
        warn("{}", warning.error.what());

    const DutyRange duty = duty_range(panel, wiring);
    Fd spidev = survey.spidev ? open_spidev(*survey.spidev, *panel.spi) : Fd();
    if (survey.pwm)
        board.dimmer = claim_pwm(*survey.pwm, duty.period(), wiring.backlight.inverted);
    if (survey.backlight)
        board.dimmer = claim_backlight_device(
            *survey.backlight, duty, wiring.backlight.named_by == Wiring::Backlight::NamedBy::tree);
    if (survey.kernel && wiring.power.by_kernel)
        board.kernel_supply = watch_supply(*survey.kernel);

    // The lines come last. If the bootloader lit the panel, letting go of one may cut its power,
    // so all that is likely to fail has to be behind us by then.
    board.lines = claim_lines(survey.lines);
    for (const FoundLine& found : survey.lines)
        board.device_nodes.push_back(found.chip);
    if (survey.spidev) {
        board.bus = spidev_bus(std::move(spidev), *survey.spidev, *panel.spi, board.line("spi.dc"));
        board.device_nodes.push_back(*survey.spidev);
    } else if (wiring.spi.sck) {
        board.bus = bit_banged_bus(*panel.spi, board);
    }
    return board;
}

} // namespace panelctl
