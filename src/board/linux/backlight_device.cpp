#include "board/linux/backlight_device.hpp"

#include "board/linux/sysfs.hpp"
#include "devicetree/tree.hpp"

#include <numeric>

namespace panelctl {
namespace {

/// pwm-backlight's table in the device tree, if it has one that rises.
std::vector<double> tree_levels(const BacklightDevice& device) {
    const Path property = device.folder / "device/of_node/brightness-levels";
    std::vector<double> levels;
    if (is_present(property))
        levels = TreeProperty::from_bytes(read_bytes(property, 1 << 20)).cells;
    if (levels.size() < 2 || levels.back() == 0 || !std::ranges::is_sorted(levels))
        levels.clear();
    return levels;
}

class KernelBacklight : public Dimmer {
public:
    KernelBacklight(BacklightDevice device, const DutyRange& duty, bool restore_at_exit)
        : device_(std::move(device)), duty_(duty), restore_at_exit_(restore_at_exit),
          levels_(tree_levels(device_)), brightness_(device_.folder / "brightness"),
          power_(device_.folder / "bl_power") {
        brightness_.lock("backlight " + device_.name());
        found_lit_ = brightness_.read() > 0 && power_.read() == power_on;
        // A modeset overwrites bl_power, so only brightness 0 holds the backlight off.
        if (!found_lit_)
            brightness_.write(0);
    }

    std::string name() const override { return device_.folder; }
    bool found_lit() const override { return found_lit_; }

    Duration set(Duration on_time) override {
        const int step = on_time == Duration(0) ? 0 : nearest_step(duty_.percent(on_time));
        brightness_.write(step);
        if (step > 0 && power_.read() != power_on)
            power_.write(power_on);
        return step == 0 ? on_time : duty_.on_time(duty_at(step));
    }

    void hand_back() override {
        if (!restore_at_exit_)
            return;
        power_.write(power_off); // Until the next modeset.
        brightness_.write(device_.brightness);
    }

private:
    static constexpr int power_on = 0;
    static constexpr int power_off = 4;

    /// The duty that `step` gives, in percent. Without a table, steps are assumed to be even in
    /// duty, or on a non-linear scale in CIE lightness, as in pwm-backlight's built-in table.
    double duty_at(int step) const {
        const double share = 1.0 * step / device_.max_brightness;
        if (levels_.empty())
            return device_.scale == "non-linear" ? duty_for_lightness(100 * share) : 100 * share;
        // With num-interpolated-steps there are more steps than levels.
        const double place = share * static_cast<double>(levels_.size() - 1);
        const auto below = std::min(static_cast<std::size_t>(place), levels_.size() - 2);
        return 100 *
               std::lerp(levels_[below], levels_[below + 1], place - static_cast<double>(below)) /
               levels_.back();
    }

    bool allowed(int step) const {
        return step >= 1 && step <= device_.max_brightness && duty_at(step) > 0 &&
               duty_.allows(duty_.on_time(duty_at(step)));
    }

    /// Plain rounding could land just outside what the datasheet allows.
    int nearest_step(double percent) const {
        int low = 0;
        for (int high = device_.max_brightness; high - low > 1;) {
            const int middle = std::midpoint(low, high);
            (duty_at(middle) < percent ? low : high) = middle;
        }
        const int nearest = percent - duty_at(low) < duty_at(low + 1) - percent ? low : low + 1;
        for (int distance = 0; distance <= device_.max_brightness; ++distance)
            for (const int step : {nearest + distance, nearest - distance})
                if (allowed(step))
                    return step;
        throw outside_datasheet("no step of {} gives a duty of {}", name(), duty_.describe());
    }

    BacklightDevice device_;
    DutyRange duty_;
    bool restore_at_exit_;
    std::vector<double> levels_;
    Attribute brightness_;
    Attribute power_;
    bool found_lit_ = false;
};

} // namespace

std::vector<BacklightDevice> list_backlight_devices() {
    std::vector<BacklightDevice> devices;
    for (const Path& folder : list_folder("/sys/class/backlight"))
        devices.push_back({folder, static_cast<int>(read_count(folder / "brightness").value_or(0)),
                           static_cast<int>(read_count(folder / "max_brightness").value_or(0)),
                           read_attribute(folder / "scale").value_or("unknown")});
    return devices;
}

BacklightDevice find_backlight_device(std::string_view name) {
    const std::vector<BacklightDevice> devices = list_backlight_devices();
    for (const BacklightDevice& device : devices) {
        if (equal_ignoring_case(name, device.name()) || Path(name) == device.folder) {
            require_access(device.folder / "brightness");
            return device;
        }
    }
    throw DeviceMissing(failure("no device \"{}\" in /sys/class/backlight", name)
                            .advise("{}", suggest(name, mapped(devices, &BacklightDevice::name))));
}

std::unique_ptr<Dimmer> claim_backlight_device(const BacklightDevice& device, const DutyRange& duty,
                                               bool restore_at_exit) {
    return std::make_unique<KernelBacklight>(device, duty, restore_at_exit);
}

} // namespace panelctl
