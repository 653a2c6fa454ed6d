#include "bringup/diagnosis.hpp"

#include "board/linux/kernel_power.hpp"
#include "board/linux/kms_display.hpp"
#include "board/linux/missing_driver.hpp"
#include "bringup/pads.hpp"
#include "bringup/tree_checks.hpp"

#include <algorithm>
#include <iterator>
#include <sstream>

namespace panelctl {
namespace {

class Diagnosis {
public:
    Diagnosis(const Panel& panel, const Mode& mode, const Wiring& wiring, Findings& found)
        : panel_(panel), mode_(mode), wiring_(wiring), found_(found) {}

    void check_files() {
        const Strings in_mode = violations(panel_, mode_);
        for (const std::string& problem : in_mode)
            found_.fail("mode", outside_datasheet("{}", problem)
                                    .advise("Correct the timing in {}.", panel_.origin));
        if (in_mode.empty())
            found_.ok("mode", mode_.describe());

        for (const std::string& problem : datasheet_problems(panel_, mode_, wiring_))
            if (!contains(in_mode, problem))
                found_.fail("board", outside_datasheet("{}", problem)
                                         .advise("Change it in the board file, or on the board."));
        try {
            require_fit(panel_, wiring_);
            const double hertz = pwm_frequency(panel_, wiring_);
            if (wiring_.backlight.frequency_known() &&
                check_pwm_frequency(panel_.backlight, hertz).ok())
                found_.ok("board", fmt::format("at {} Hz the duty may be {}", format_number(hertz),
                                               duty_range(panel_, wiring_).describe()));
        } catch (const Error& error) {
            found_.fail("board", error);
        }
    }

    void check_board(const Inventory& inventory, const TreeView& view) {
        const Survey survey = survey_board(panel_, wiring_);
        check_parts(survey);
        check_pads(survey.lines, inventory.gpio, view.own ? view.own->panel->path() : "", found_);
        const auto& output = survey.output;
        if (!output)
            return;
        check_master(output->card, inventory.states.at(output->card.name));
        if (const auto warning = fbdev_warning(output->card))
            found_.warn("fbdev", *warning);
        else
            found_.ok("fbdev", "no fbdev emulation on the card");
        // Only `measure` can show that a driver does send the mode.
        if (const auto warning = substitution_warning(*output))
            found_.warn("driver", *warning);
        if (const auto words = read_attribute("/proc/cmdline"))
            check_command_line(*words, output->connector);
    }

    /// A node without a driver does nothing, so nothing that it states is "ok".
    void check_running_tree(const TreeView& view) {
        Findings stated;
        check_tree(panel_, mode_, wiring_, view, stated);
        if (const auto unbound = view.tree ? missing_driver(*view.tree, view.own) : std::nullopt) {
            std::erase_if(stated.results, [](const ProbeResult& result) {
                return result.level == ProbeResult::Level::ok;
            });
            const auto names_it = [&](const ProbeResult& result) {
                return result.message.find(unbound->cause()) != std::string::npos;
            };
            if (std::ranges::none_of(found_.results, names_it))
                found_.warn("driver", *unbound);
        }
        std::ranges::move(stated.results, std::back_inserter(found_.results));
    }

private:
    void check_parts(const Survey& survey) {
        const auto found = [&](const std::string& part, const std::string& description) {
            if (std::none_of(survey.problems.begin(), survey.problems.end(),
                             [&](const Survey::Problem& problem) { return problem.part == part; }))
                found_.ok(part, description);
        };
        if (survey.output)
            found("display", survey.output->describe());
        for (const FoundLine& line : survey.lines)
            found(line.role.key, line.describe() + " is free");
        if (survey.pwm && survey.pwm->chip.holders_known)
            found("backlight.pwm", survey.pwm->describe());
        else if (survey.pwm)
            found_.warn("backlight.pwm",
                        failure("cannot see whether a driver holds {}", survey.pwm->describe())
                            .advise("Run as root, with debugfs mounted."));
        if (survey.backlight)
            found("backlight.device", survey.backlight->folder);
        if (survey.spidev)
            found("spi.device", *survey.spidev);
        for (const Survey::Problem& problem : survey.problems)
            found_.fail(problem.part, problem.error);
        for (const Survey::Problem& warning : survey.warnings)
            found_.warn(warning.part, warning.error);

        if (const Strings parts = unwired_parts(panel_, wiring_); !parts.empty())
            found_.warn("wiring", failure("not wired, so not switched: {}", join(parts))
                                      .advise("If the board can switch them, add them to the board "
                                              "file; `panelctl probe --init` starts one."));
    }

    void check_master(const Card& card, const std::optional<CardState>& state) {
        const Strings holders = card_holders(card);
        if (state ? state->has_master : !holders.empty())
            found_.fail("master", held_by(card, holders));
        else if (state || ::geteuid() == 0)
            found_.ok("master", fmt::format("no process is DRM master of {}", card.name));
        else
            found_.warn("master",
                        failure("cannot see whether another user's process holds {}", card.name)
                            .advise("Run as root."));
    }

    void check_command_line(const std::string& line, const Connector& connector) {
        const std::size_t before = found_.results.size();
        std::istringstream words(line);
        for (std::string word; words >> word;)
            if (word.starts_with(fmt::format("video={}:", connector.name)) ||
                (word.starts_with("video=") && word.find(':') == std::string::npos))
                found_.warn("video",
                            failure("{} on the kernel's command line {}", word,
                                    split(word, ',').front().ends_with('d')
                                        ? "forces the connector off, so its bus format is never set"
                                        : "gives the console and applications a mode of its own")
                                .advise("Remove it."));
        if (found_.results.size() == before)
            found_.ok("video", "no video= for the connector");
    }

    const Panel& panel_;
    const Mode& mode_;
    const Wiring& wiring_;
    Findings& found_;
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
    Diagnosis diagnosis(panel, mode, wiring, found);
    diagnosis.check_files();
    if (inventory)
        diagnosis.check_board(*inventory, view);
    else // On the board, the survey has these.
        for (const auto& [check, warning] : kernel_warnings(panel, by_tree, wiring))
            found.warn(check, warning);
    if (inventory)
        diagnosis.check_running_tree(view);
    else
        check_tree(panel, mode, wiring, view, found);
    return found;
}

} // namespace panelctl
