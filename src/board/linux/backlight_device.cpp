#include "board/linux/backlight_device.hpp"

#include "board/linux/sysfs.hpp"

#include <algorithm>
#include <cmath>

namespace panelctl {
namespace {

class KernelBacklight : public Dimmer {
public:
    KernelBacklight(BacklightDevice device, const DutyRange& duty)
        : device_(std::move(device)), duty_(duty), brightness_(device_.folder / "brightness"),
          power_(device_.folder / "bl_power") {
        brightness_.lock("backlight " + device_.name());
        found_lit_ = brightness_.read() > 0 && power_.read() == power_on;
        // A modeset overwrites bl_power, so only brightness 0 holds the light off.
        if (!found_lit_)
            brightness_.write(0);
    }

    std::string name() const override { return device_.folder; }
    bool found_lit() const override { return found_lit_; }

    void set(Duration on_time) override {
        brightness_.write(on_time == Duration(0) ? 0 : nearest_step(duty_.percent(on_time)));
        if (on_time != Duration(0) && power_.read() != power_on)
            power_.write(power_on);
    }

private:
    static constexpr int power_on = 0;

    bool curved() const { return device_.scale == "non-linear"; }

    bool allowed(int step) const {
        const double share = 100.0 * step / device_.max_brightness;
        return step >= 1 && step <= device_.max_brightness &&
               duty_.allows(duty_.on_time(curved() ? duty_for_lightness(share) : share));
    }

    /// Plain rounding could land just outside what the datasheet allows.
    int nearest_step(double percent) const {
        const double ideal = (curved() ? lightness_of(percent) : percent) / 100;
        const int nearest = static_cast<int>(std::lround(ideal * device_.max_brightness));
        for (int distance = 0; distance <= device_.max_brightness; ++distance)
            for (const int step : {nearest + distance, nearest - distance})
                if (allowed(step))
                    return step;
        throw outside_datasheet("no step of {} gives a duty of {}", name(), duty_.describe());
    }

    BacklightDevice device_;
    DutyRange duty_;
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
    Strings names;
    for (const BacklightDevice& device : list_backlight_devices()) {
        if (equal_ignoring_case(name, device.name()) || Path(name) == device.folder) {
            require_access(device.folder / "brightness");
            return device;
        }
        names.push_back(device.name());
    }
    throw DeviceMissing(
        failure("no device \"{}\" in /sys/class/backlight. {}", name, suggest(name, names)));
}

std::unique_ptr<Dimmer> claim_backlight_device(const BacklightDevice& device,
                                               const DutyRange& duty) {
    return std::make_unique<KernelBacklight>(device, duty);
}

} // namespace panelctl
