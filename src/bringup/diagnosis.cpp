#include "bringup/diagnosis.hpp"

#include "board/linux/kms_display.hpp"
#include "formats/import/tree_timings.hpp"

#include <algorithm>
#include <sstream>

namespace panelctl {
namespace {

using Level = ProbeResult::Level;

class Diagnosis {
public:
    Diagnosis(const Panel& panel, const Mode& mode, const Wiring& wiring)
        : panel_(panel), mode_(mode), wiring_(wiring) {}

    std::vector<ProbeResult> run(const Inventory& inventory) {
        check_files();
        const Survey survey = survey_board(panel_, wiring_);
        check_parts(survey);
        if (const auto& output = survey.output) {
            check_master(output->card, inventory.looks.at(output->card.name));
            warn_if("fbdev", fbdev_warning(output->card), "no fbdev emulation on the card");
            warn_if("driver", substitution_warning(*output), "not known to replace the mode");
            check_command_line(output->connector);
        }
        check_device_tree();
        return std::move(results_);
    }

private:
    /// Messages here are a sentence on the cause, and then the next step.
    void add(std::string check, Level level, std::string_view text, Exit exit = Exit::failure) {
        const std::size_t stop = text.find(". ");
        results_.push_back({std::move(check), level, std::string(text.substr(0, stop)),
                            std::string(stop == text.npos ? "" : text.substr(stop + 2)),
                            level == Level::failure ? exit : Exit::ok});
    }

    void fail(std::string check, const Error& error) {
        add(std::move(check), Level::failure, error.what(), error.exit());
    }

    void warn_if(std::string check, const std::optional<Error>& warning, std::string_view fine) {
        add(std::move(check), warning ? Level::warning : Level::ok,
            warning ? warning->what() : fine);
    }

    void check_files() {
        const Strings in_mode = violations(panel_, mode_);
        for (const std::string& problem : in_mode)
            fail("mode",
                 outside_datasheet("{}. Correct the timing in {}.", problem, panel_.origin));
        if (in_mode.empty())
            add("mode", Level::ok, mode_.describe());

        for (const std::string& problem : datasheet_problems(panel_, mode_, wiring_))
            if (!contains(in_mode, problem))
                fail("board", outside_datasheet("{}. Change it in the board file, or on the board.",
                                                problem));
        try {
            require_fit(panel_, wiring_);
            const DutyRange duty(panel_.backlight, pwm_frequency(panel_, wiring_));
            if (check_pwm_frequency(panel_.backlight, pwm_frequency(panel_, wiring_)).ok())
                add("board", Level::ok,
                    fmt::format("at {} Hz the duty may be {}",
                                format_number(pwm_frequency(panel_, wiring_)), duty.describe()));
        } catch (const Error& error) {
            fail("board", error);
        }
    }

    void check_parts(const Survey& survey) {
        const auto found = [&](const std::string& part, const std::string& description) {
            if (std::none_of(survey.problems.begin(), survey.problems.end(),
                             [&](const Survey::Problem& problem) { return problem.part == part; }))
                add(part, Level::ok, description);
        };
        if (survey.output)
            found("display", survey.output->describe());
        for (const FoundLine& line : survey.lines)
            found(line.role.key, line.describe() + " is free");
        if (survey.pwm)
            found("backlight.pwm", survey.pwm->describe());
        if (survey.backlight)
            found("backlight.device", survey.backlight->folder);
        for (const Survey::Problem& problem : survey.problems)
            fail(problem.part, problem.error);

        if (survey.pwm && !survey.pwm->chip.holders_known)
            add("backlight.pwm", Level::warning,
                "cannot see whether a driver holds the PWM. Run as root, with debugfs mounted.");
        if (const Strings parts = unwired_parts(panel_, wiring_); !parts.empty())
            add("wiring", Level::warning,
                fmt::format("not wired, so not switched: {}. If the board can switch them, add "
                            "them to the board file; `panelctl probe --init` starts one.",
                            join(parts)));
    }

    void check_master(const Card& card, const std::optional<CardState>& look) {
        const Strings holders = card_holders(card);
        if (look ? look->has_master : !holders.empty())
            fail("master", held_by(card, holders));
        else
            add("master", Level::ok, fmt::format("no process is DRM master of {}", card.name));
    }

    void check_command_line(const Connector& connector) {
        std::optional<Error> warning;
        std::istringstream words(read_attribute("/proc/cmdline").value_or(""));
        for (std::string word; words >> word;) {
            const bool ours = word.starts_with(fmt::format("video={}:", connector.name));
            if (!ours && !(word.starts_with("video=") && word.find(':') == std::string::npos))
                continue;
            warning = failure("{} on the kernel's command line {}. Remove it.", word,
                              split(word, ',').front().ends_with('d')
                                  ? "forces the connector off, so its bus format is never set"
                                  : "gives the console and applications a mode of its own");
        }
        warn_if("video", warning, "no video= for the connector");
    }

    void check_device_tree() {
        const Path tree = "/sys/firmware/devicetree/base";
        if (list_folder(tree).empty())
            return;
        SourceTimings timings;
        try {
            timings = tree_timings(read_tree(tree));
        } catch (const Error& error) {
            add("device-tree", Level::warning, error.what());
        }
        std::erase_if(timings,
                      [](const SourceTiming& t) { return t.disabled || !t.fault.empty(); });

        // Of several panels' nodes, ours is the one of our size.
        const auto fit = [&](const SourceTiming& timing) {
            const Mode mode = timing.mode();
            return std::pair(mode.h.active == mode_.h.active && mode.v.active == mode_.v.active,
                             timing.preferred);
        };
        const auto ours = std::max_element(timings.begin(), timings.end(),
                                           [&](auto& a, auto& b) { return fit(a) < fit(b); });
        if (ours == timings.end())
            return;
        check_tree_timing(*ours);
        if (!ours->mapping.empty())
            check_tree_mapping(ours->mapping);
    }

    void check_tree_timing(const SourceTiming& timing) {
        const Mode mode = timing.mode();
        Strings problems = violations(panel_, mode);
        if (timing.de_high == !panel_.link.de_high)
            problems.emplace_back("de-active is the wrong way round");
        const std::string fix = fmt::format("The console and applications use that mode: replace "
                                            "the node with `panelctl export {} --format dts`.",
                                            panel_.name);
        if (!problems.empty())
            fail("device-tree", outside_datasheet("{} is outside the datasheet: {}. {}",
                                                  timing.name, join(problems, "; "), fix));
        else if (mode.describe() != mode_.describe())
            add("device-tree", Level::warning,
                fmt::format("{} has {}, unlike the panel file. {}", timing.name, mode.describe(),
                            fix));
        else
            add("device-tree", Level::ok, timing.name + " has the same mode");
    }

    void check_tree_mapping(const std::string& sent) {
        const std::string has = "the device tree's data-mapping is " + sent;
        const Strings& taken = panel_.link.mappings;
        if (!taken.empty() && !contains(taken, sent)) {
            fail("mapping", outside_datasheet("{}, which the panel does not take. Make it {}.", has,
                                              join(taken, " or ")));
            return;
        }
        const std::string& stated = wiring_.display.mapping;
        for (const Strap& strap : panel_.straps) {
            const bool needed = strap.level_for({sent});
            const bool wired = wiring_.straps.contains(strap.name);
            const std::string given = wired || taken.empty() ? stated : taken.front();
            if (!strap.selects_mapping() || needed == strap.level_for({given}))
                continue;
            add("mapping", wired ? Level::failure : Level::warning,
                fmt::format(
                    "{}, which needs {} {}. {}", has, upper(strap.name), needed ? "high" : "low",
                    wired
                        ? fmt::format(
                              "The board file drives it the other way: set mapping = \"{}\" there.",
                              sent)
                        : "It is not wired here, so make sure that the board ties it so."));
            return;
        }
        if (!stated.empty() && stated != sent)
            add("mapping", Level::warning,
                fmt::format("{}, and the board file says {}. Make them the same.", has, stated));
        else
            add("mapping", Level::ok, has);
    }

    const Panel& panel_;
    const Mode& mode_;
    const Wiring& wiring_;
    std::vector<ProbeResult> results_;
};

} // namespace

std::vector<ProbeResult> diagnose(const Panel& panel, const Mode& mode, const Wiring& wiring,
                                  const Inventory& inventory) {
    return Diagnosis(panel, mode, wiring).run(inventory);
}

} // namespace panelctl
