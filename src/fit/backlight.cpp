#include "fit/steps.hpp"

#include "panel/panel_file.hpp"

namespace panelctl {

bool has_falling_levels(const TreeBacklight& backlight) {
    const std::vector<double> duties = backlight.duties();
    return !duties.empty() && duties.front() > duties.back();
}

double choose_pwm_frequency(const Panel& panel, const ExportBoard& board, const TreePwm& pwm,
                            ExportNotes& notes) {
    const auto hertz = pwm.hertz();
    if (board.pwm_hz_stated || !hertz)
        return board.pwm_hz;
    if (check_pwm_frequency(panel.backlight, *hertz).ok() && !pwm_bounds.objection(*hertz))
        return *hertz;
    notes.warn("the panel does not allow the tree's PWM frequency of {} Hz, so it becomes {} Hz",
               format_number(*hertz, 0), format_number(board.pwm_hz));
    return board.pwm_hz;
}

Changes retune_backlight(const FitRequest& request, const TreeBacklight& backlight) {
    const TreeNode& node = *backlight.node;
    const TreePwm& pwm = *backlight.pwm;
    Changes changes(request);
    changes.enable(*pwm.chip);
    const double hertz = choose_pwm_frequency(request.panel, request.board, pwm, changes);
    const DutyRange allowed(request.panel.backlight, hertz);
    if (allowed.period().count() != pwm.period_ns) {
        std::vector<std::uint32_t> cells = node.find("pwms")->all_cells();
        cells.at(std::min<std::size_t>(2, cells.size() - 1)) = allowed.period().count();
        TreeProperty pwms;
        for (const std::uint32_t cell : cells)
            pwms.add_cell(cell);
        changes.add(node, fmt::format("pwms = {};", changes.quote(pwms)));
    }
    changes.carried.insert("pwm_hz");

    const std::vector<double> duties = backlight.duties();
    const unsigned steps = node.number("num-interpolated-steps").value_or(0);
    if (has_falling_levels(backlight))
        return changes;
    if (steps < 2 && !duties.empty() && std::ranges::all_of(duties, [&](double d) {
            return d == 0 || allowed.allows(allowed.on_time(d));
        })) {
        changes.carried.insert({"duty_percent", "min_on_us", "min_off_us"});
        return changes;
    }
    const std::size_t level = node.number("default-brightness-level").value_or(0);
    const double percent = level / std::max(steps, 1U) < duties.size() && level > 0
                               ? std::max(1.0, duties[level / std::max(steps, 1U)])
                               : request.board.brightness_percent;
    if (steps != 0)
        request.overlay ? changes.set(node, "num-interpolated-steps", 0)
                        : changes.unset(node, "num-interpolated-steps");
    changes.add(node, brightness_table(request.panel, hertz, percent, changes));
    return changes;
}

} // namespace panelctl
