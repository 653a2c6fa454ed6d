#include "board/linux/board.hpp"

#include "base/log.hpp"
#include "board/clock.hpp"
#include "board/linux/kms_display.hpp"
#include "board/linux/sysfs.hpp"

#include <algorithm>
#include <thread>

namespace panelctl {
namespace {

using namespace std::chrono_literals;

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

} // namespace

Survey survey_board(const Panel& panel, const Wiring& wiring) {
    Survey survey;
    look_for(survey, "display", [&] {
        survey.output = find_output(wiring.display.device, wiring.display.connector);
        require_access(survey.output->card.node());
    });

    const std::vector<LineRole> roles = line_roles(panel, wiring);
    const GpioChips gpio = roles.empty() ? GpioChips{} : list_gpio_chips();
    for (const LineRole& role : roles)
        look_for(survey, role.key, [&] { add_line(survey, find_line(gpio, role)); });

    const Wiring::Lamp& lamp = wiring.backlight;
    if (lamp.pwm)
        look_for(survey, "backlight.pwm", [&] { survey.pwm = find_pwm(*lamp.pwm); });
    if (!lamp.device.empty())
        look_for(survey, "backlight.device",
                 [&] { survey.backlight = find_backlight_device(lamp.device); });
    return survey;
}

Survey await_board(const Panel& panel, const Wiring& wiring, Duration patience) {
    const auto give_up = std::chrono::steady_clock::now() + patience;
    for (bool first = true;; first = false) {
        Survey survey = survey_board(panel, wiring);
        const auto& problems = survey.problems;
        if (problems.empty())
            return survey;
        if (std::chrono::steady_clock::now() >= give_up ||
            !std::all_of(problems.begin(), problems.end(), [](auto& p) { return p.may_pass; })) {
            Strings messages;
            for (const Survey::Problem& problem : problems)
                messages.emplace_back(problem.error.what());
            throw Error(problems.front().error.exit(), join(messages, "\nand: "));
        }
        if (first)
            note("waiting up to {} s for {}", format_number(to_ms(patience) / 1e3),
                 problems.front().part);
        std::this_thread::sleep_for(100ms);
    }
}

Board claim_board(const Survey& survey, const Wiring& wiring, const Mode& mode,
                  const DutyRange& duty) {
    const Output& output = survey.output.value();
    for (const auto& warning : {fbdev_warning(output.card), substitution_warning(output)})
        if (warning)
            warn("{}", warning->what());

    // The lines come last. If the bootloader lit the panel, letting go of one may cut its power,
    // so all that is likely to fail has to be behind us by then.
    Board board{std::make_unique<SystemClock>(),
                claim_display(output, mode, formats_to_try(wiring))};
    board.device_nodes.push_back(output.card.node());
    if (survey.pwm)
        board.dimmer = claim_pwm(*survey.pwm, duty.period(), wiring.backlight.inverted);
    if (survey.backlight)
        board.dimmer = claim_backlight_device(*survey.backlight, duty);
    for (const FoundLine& found : survey.lines) {
        found.role.install(board, claim_line(found));
        board.device_nodes.push_back(found.chip);
    }
    return board;
}

} // namespace panelctl
