#include "formats/export/tree_fit.hpp"

#include "formats/export/writers.hpp"
#include "panel/duty.hpp"

#include <algorithm>
#include <cmath>

namespace panelctl {
namespace {

/// Level N is the allowed duty nearest to N percent, in hundredths of a percent.
std::vector<int> brightness_levels(const DutyRange& duties) {
    std::vector<int> levels;
    for (int percent = 0; percent <= 100; ++percent) {
        const double exact = 100 * duties.nearest(percent);
        const double nearest = std::round(exact);
        const bool allowed = duties.allows(duties.on_time(nearest / 100));
        levels.push_back(
            static_cast<int>(allowed ? nearest : nearest + (nearest < exact ? 1 : -1)));
    }
    return levels;
}

void add_delay(Strings& lines, const TreeNode* old, const char* property, double count) {
    if (!old || old->number(property).value_or(0) < count)
        lines.push_back(fmt::format("{} = <{:.0f}>;", property, count));
}

void carry_minimum(Export& out, const char* key, const Range& range) {
    if (!range.max)
        out.carried.insert(key);
}

} // namespace

Strings vdd_delays(const ExportRequest& request, const TreeNode* old, Export& out) {
    Strings lines;
    add_delay(lines, old, "startup-delay-us", 1e3 * power_on_ms(request));
    add_delay(lines, old, "off-on-delay-us", 1e3 * power_off_ms(request));
    carry_minimum(out, "vdd_off_ms", request.panel.power.vdd_off_ms);
    return lines;
}

/// The panel's driver starts the backlight after the signal and stops it before, so the two waits
/// around the enable line are the datasheet's.
Strings backlight_delays(const ExportRequest& request, const TreeNode* old, Export& out) {
    const Range& before = request.panel.power.signal_to_backlight_ms;
    const Range& after = request.panel.power.backlight_to_signal_off_ms;
    Strings lines;
    add_delay(lines, old, "post-pwm-on-delay-ms", std::ceil(before.min.value_or(0)));
    add_delay(lines, old, "pwm-off-delay-ms", std::ceil(after.min.value_or(0)));
    carry_minimum(out, "signal_to_backlight_ms", before);
    carry_minimum(out, "backlight_to_signal_off_ms", after);
    return lines;
}

Strings brightness_table(const ExportRequest& request, double hertz, double percent, Export& out) {
    const DutyRange duties(request.panel.backlight, hertz);
    std::vector<int> levels = brightness_levels(duties);
    // The driver takes the highest level for 100%, whatever its value.
    if (std::exchange(levels.back(), 10'000) == 10'000)
        out.carried.insert({"duty_percent", "min_on_us", "min_off_us"});
    else
        out.warnings.emplace_back("brightness 100 is a duty of 100%, which the datasheet forbids");
    std::string table = "brightness-levels = <0";
    for (std::size_t i = 1; i < levels.size(); ++i)
        table += fmt::format("{}{}", i % 10 == 1 ? "\n\t" : " ", levels[i]);
    return {fmt::format("/* Level N is the allowed duty nearest to N%. Allowed: {}. */",
                        duties.describe()),
            table + ">;", fmt::format("default-brightness-level = <{:.0f}>;", std::ceil(percent))};
}

void warn_of_kernels_vdd(const ExportRequest& request, Export& out) {
    out.warnings.emplace_back("the kernel starts the display controller before it switches VDD on");
    if (request.panel.link.type == Link::Type::parallel)
        out.warnings.emplace_back("panel-dpi cuts VDD about 1 s after the signal stops");
}

void warn_of_kernels_light(bool delayed, Export& out) {
    out.warnings.emplace_back(delayed
                                  ? "a modeset lights the backlight, after post-pwm-on-delay-ms"
                                  : "a modeset lights the backlight at once. The kernel can delay "
                                    "only an enable line beside a PWM");
}

} // namespace panelctl
