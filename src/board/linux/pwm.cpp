#include "board/linux/pwm.hpp"

#include "board/linux/sysfs.hpp"

namespace panelctl {
namespace {

/// debugfs lists each chip as "0: platform/2080000.pwm, 1 PWM device", and under it each channel
/// as " pwm-0   (backlight           ): requested enabled ...".
std::map<int, std::string> kernel_holders(std::string_view listing, const std::string& device) {
    std::map<int, std::string> holders;
    bool ours = false;
    for (const std::string_view row : split(listing, '\n')) {
        const std::size_t open = row.find('(');
        const std::size_t close = row.find("): requested");
        if (!row.starts_with(" "))
            ours = row.find("/" + device + ",") != std::string_view::npos;
        if (!ours || !row.starts_with(" pwm-") || close == std::string_view::npos)
            continue;
        const auto channel = to_integer(row.substr(5, open - 5));
        const std::string_view holder = trim(row.substr(open + 1, close - open - 1));
        if (channel && holder != "sysfs")
            holders[*channel] = holder;
    }
    return holders;
}

/// Some vendor kernels call the folder pwm-CHIP:CHANNEL.
std::optional<Path> exported_folder(const FoundPwm& found) {
    for (const Path& entry : list_folder(found.chip.folder)) {
        const std::string name = entry.filename();
        if (name == fmt::format("pwm{}", found.channel) ||
            (name.starts_with("pwm-") && name.ends_with(fmt::format(":{}", found.channel))))
            return entry;
    }
    return std::nullopt;
}

Error owned_by(const FoundPwm& found, std::string_view holder) {
    return failure("cannot claim PWM {}: held by {}", found.describe(), holder)
        .advise("Name its /sys/class/backlight device as backlight.device in the board file, or "
                "free it with `panelctl export --format dtb --take-lines`.");
}

Path export_channel(const FoundPwm& found) {
    if (const auto folder = exported_folder(found))
        return *folder;
    Attribute exporter(found.chip.folder / "export");
    try {
        exporter.write(found.channel);
    } catch (const Error& error) { // EBUSY means either "exported already" or "a driver owns it".
        if (!exported_folder(found))
            throw owned_by(found, fmt::format("a kernel driver ({})", error.what()));
    }
    if (const auto folder = exported_folder(found))
        return *folder;
    throw failure("PWM {} did not appear after its export", found.describe());
}

/// Intel's LPSS and Rockchip's oldest PWM accept either polarity, and always send the normal one.
bool ignores_polarity(const PwmChip& chip) {
    return contains_any(read_attribute(chip.folder / "device/uevent").value_or(""),
                        {"DRIVER=pwm-lpss", "rockchip,rk2928-pwm"});
}

/// With the right polarity, the backlight is off while the PWM is stopped, as during a suspend.
/// If the driver offers only the wrong polarity, the duty is complemented.
class SysfsPwm : public Dimmer {
public:
    SysfsPwm(const FoundPwm& found, const Path& folder, Duration period, bool inverted)
        : found_(found), period_ns_(period.count()), inverted_(inverted),
          polarity_(folder / "polarity"), period_(folder / "period"), duty_(folder / "duty_cycle"),
          enable_(folder / "enable") {
        duty_.lock("PWM " + found_.describe());
        found_lit_ = enable_.read() == 1 && duty_.read() != (wrong_polarity() ? period_.read() : 0);
        if (!found_lit_)
            configure();
    }

    std::string name() const override { return found_.describe(); }
    bool found_lit() const override { return found_lit_; }

    Duration set(Duration on_time) override {
        if (!configured_)
            configure();
        duty_.write(complement_ ? period_ns_ - on_time.count() : on_time.count());
        return on_time;
    }

private:
    bool wrong_polarity() const { return inverted_ != (read_attribute(polarity_) == "inversed"); }

    /// Takes the PWM from any state to running at our period, with the backlight off.
    void configure() {
        complement_ = wrong_polarity();
        try {
            set_period();
            // To stop a PWM that already holds the backlight off would flash the backlight.
            if (complement_ && (found_lit_ || enable_.read() == 0) &&
                !ignores_polarity(found_.chip))
                try_right_polarity();
            start_dark();
        } catch (const Error& error) {
            throw failure("PWM {} refuses {} Hz ({})", found_.describe(),
                          format_number(1e9 / static_cast<double>(period_ns_), 1), error.what())
                .advise("Try another --pwm-frequency, such as the one in the vendor's device tree. "
                        "Some chips have one period for all channels.");
        }
        configured_ = true;
    }

    /// Each write applies the whole state, so each must leave 0 < period and duty <= period, and
    /// must not make a pulse on the way.
    void set_period() {
        const std::int64_t old_period = period_.read();
        if (old_period == period_ns_)
            return;
        try {
            // A complemented PWM is dark at duty == period, and the two cannot change in one write.
            if (complement_ && enable_.read() == 1)
                enable_.write(0);
            if (old_period != 0)
                duty_.write(0);
        } catch (const Error&) { // A driver may refuse the period that it found in the hardware.
        }
        period_.write(period_ns_);
    }

    /// Some drivers refuse a polarity only when the PWM is enabled.
    void try_right_polarity() {
        try {
            enable_.write(0);
            set_polarity(inverted_);
            start_dark();
        } catch (const Error&) {
            if (!complement_)
                set_polarity(!inverted_);
        }
    }

    void set_polarity(bool inversed) {
        Attribute(polarity_).write(inversed ? "inversed" : "normal");
        complement_ = inversed != inverted_;
    }

    void start_dark() {
        duty_.write(complement_ ? period_ns_ : 0);
        enable_.write(1);
    }

    FoundPwm found_;
    std::int64_t period_ns_;
    bool inverted_;
    Path polarity_;
    Attribute period_;
    Attribute duty_;
    Attribute enable_;
    bool found_lit_ = false;
    bool complement_ = false;
    bool configured_ = false;
};

} // namespace

std::vector<PwmChip> list_pwm_chips() {
    const std::string listing = read_attribute("/sys/kernel/debug/pwm").value_or("");
    std::vector<PwmChip> chips;
    for (const Path& folder : list_folder("/sys/class/pwm")) {
        if (const auto channels = read_count(folder / "npwm")) {
            const std::string device = link_name(folder / "device");
            chips.push_back({folder, device, static_cast<int>(*channels),
                             kernel_holders(listing, device), !listing.empty()});
        }
    }
    return chips;
}

FoundPwm find_pwm(const PwmWiring& wiring) {
    const std::vector<PwmChip> chips = list_pwm_chips();
    const std::vector<PwmChip> matches = filtered(chips, [&](const PwmChip& chip) {
        return names_chip(wiring.chip, chip.name(), chip.device, chip.folder / "device");
    });
    if (matches.empty())
        throw DeviceMissing(
            failure("no PWM chip \"{}\"", wiring.chip)
                .advise("{}", suggest(wiring.chip, mapped(chips, &PwmChip::device))));
    if (matches.size() > 1)
        throw bad_input("\"{}\" matches both {} and {}", wiring.chip, matches[0].name(),
                        matches[1].name())
            .advise("Give one of those names.");

    FoundPwm found{matches.front(), wiring.channel};
    if (found.channel >= found.chip.channels)
        throw failure("no PWM {}: the chip has channels 0 to {}", found.describe(),
                      found.chip.channels - 1)
            .advise("Correct the channel number.");
    if (const std::string* holder = find_value(found.chip.holders, found.channel))
        throw owned_by(found, '"' + *holder + '"');
    if (const Path exporter = found.chip.folder / "export";
        !exported_folder(found) && ::access(exporter.c_str(), W_OK) != 0)
        throw cannot_open(exporter, errno);
    return found;
}

std::unique_ptr<Dimmer> claim_pwm(const FoundPwm& found, Duration period, bool inverted) {
    return std::make_unique<SysfsPwm>(found, export_channel(found), period, inverted);
}

} // namespace panelctl
