#include "bringup/diagnosis.hpp"

#include "board/linux/running_panels.hpp"

namespace panelctl {
namespace {

struct Diagnosis : CheckContext {
    void check_files() const {
        const Strings in_mode = violations(panel, mode);
        for (const std::string& problem : in_mode)
            found.fail(
                "mode",
                outside_datasheet("{}", problem).advise("Correct the timing in {}.", panel.origin));
        if (in_mode.empty() && !rate_warnings(panel, mode).empty())
            found.warn("mode", failure("{} is far from the typical mode", mode.describe())
                                   .advise("Add the datasheet's limits to {}.", panel.origin));
        else if (in_mode.empty())
            found.ok("mode", mode.describe() +
                                 (limits_the_clock(panel) ? "" : "; nothing limits the clock"));

        for (const std::string& problem : board_violations(panel, wiring))
            found.fail("board", outside_datasheet("{}", problem)
                                    .advise("Change it in the board file, or on the board."));
        try {
            throw_if_any(wiring_errors(panel, wiring));
            const double hertz = pwm_frequency(panel, wiring);
            if (wiring.backlight.frequency_known() &&
                check_pwm_frequency(panel.backlight, hertz).ok())
                found.ok("board", fmt::format("at {} Hz the duty may be {}", format_number(hertz),
                                              duty_range(panel, wiring).describe()));
        } catch (const Error& error) {
            found.fail("board", error);
        }
    }

    void check_board(const Inventory& inventory) const {
        const Survey survey = survey_board(panel, wiring);
        check_parts(survey);
        for (const FoundLine& line : survey.lines)
            check_pad(*this, line);
        const auto& output = survey.output;
        if (!output)
            return;
        if (const Card* card = find_by(inventory.cards, &Card::name, output->card.name))
            check_master(*card);
        if (const auto warning = fbdev_warning(output->card))
            found.warn("fbdev", *warning);
        else
            found.ok("fbdev", "no fbdev emulation on the card");
        // Only `measure` can show that a driver does send the mode.
        if (const auto warning = substitution_warning(*output))
            found.warn("driver", *warning);
        if (const auto words = read_attribute("/proc/cmdline"))
            check_command_line(*words, output->connector);
    }

    /// A node without a driver does nothing, so nothing that it states is "ok".
    void check_running_tree() const {
        const auto unbound = view.tree ? missing_driver(*view.tree, view.own) : std::nullopt;
        if (unbound && std::ranges::none_of(found.results, [&](const ProbeResult& result) {
                return has_part(result.message, unbound->cause());
            }))
            found.warn("driver", *unbound);
        Findings stated;
        check_tree({panel, mode, wiring, view, stated});
        for (const ProbeResult& result : stated.results)
            if (!unbound || result.level != "ok")
                found.results.push_back(result);
    }

    void check_parts(const Survey& survey) const {
        const auto ok = [&](const std::string& part, const std::string& description) {
            if (!find_by(survey.problems, &Survey::Problem::part, part))
                found.ok(part, description);
        };
        if (survey.output)
            ok("display", survey.output->describe());
        for (const FoundLine& line : survey.lines)
            ok(line.role.key, line.describe() + " is free");
        if (survey.pwm && survey.pwm->chip.holders_known)
            ok("backlight.pwm", survey.pwm->describe());
        else if (survey.pwm)
            found.warn("backlight.pwm",
                       failure("cannot see whether a driver holds {}", survey.pwm->describe())
                           .advise("Run as root, with debugfs mounted."));
        if (survey.backlight)
            ok("backlight.device", survey.backlight->folder);
        if (survey.spidev)
            ok("spi.device", *survey.spidev);
        for (const Survey::Problem& problem : survey.problems)
            found.fail(problem.part, problem.error);
        for (const auto& [part, warning] : survey.warnings)
            found.warn(part, warning);

        if (const Strings parts = unwired_parts(panel, wiring); !parts.empty())
            found.warn("wiring", failure("not wired, so not switched: {}", join(parts))
                                     .advise("If the board can switch them, add them to the board "
                                             "file; `panelctl probe --init` starts one."));
    }

    void check_master(const Card& card) const {
        const Strings holders = card_holders(card);
        if (card.has_master.value_or(!holders.empty()))
            found.fail("master", held_by(card, holders));
        else if (card.has_master.has_value() || ::geteuid() == 0)
            found.ok("master", fmt::format("no process is DRM master of {}", card.name));
        else
            found.warn("master",
                       failure("cannot see whether another user's process holds {}", card.name)
                           .advise("Run as root."));
    }

    void check_command_line(const std::string& line, const Connector& connector) const {
        const std::size_t before = found.results.size();
        for (const std::string_view word : split(line, ' '))
            if (word.starts_with(fmt::format("video={}:", connector.name)) ||
                (word.starts_with("video=") && word.find(':') == std::string::npos))
                found.warn("video",
                           failure("{} on the kernel's command line {}", word,
                                   split(word, ',').front().ends_with('d')
                                       ? "forces the connector off, so its bus format is never set"
                                       : "gives the console and applications a mode of its own")
                               .advise("Remove it."));
        if (found.results.size() == before)
            found.ok("video", "the kernel's command line has no video= for the connector");
    }
};

} // namespace

Findings diagnose(const Panel& panel, const Mode& mode, Wiring wiring, const TreeView& view,
                  const Inventory* inventory) {
    const KernelPanel by_tree = view.own ? kernel_panel_of(*view.own) : KernelPanel{};
    if (DeviceWait none; inventory)
        wiring = wiring_on_this_board(panel, wiring, none);
    else
        add_kernel_parts(panel, by_tree, wiring);

    Findings found;
    const Diagnosis diagnosis{{panel, mode, wiring, view, found}};
    diagnosis.check_files();
    if (inventory) {
        diagnosis.check_board(*inventory);
        diagnosis.check_running_tree();
    } else {
        for (const auto& [check, warning] : kernel_warnings(panel, by_tree, wiring))
            found.warn(check, warning);
        check_tree(diagnosis);
    }
    return found;
}

} // namespace panelctl
