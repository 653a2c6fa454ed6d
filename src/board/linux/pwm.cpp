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
    if (!exported_folder(found)) {
        Attribute exporter(found.chip.folder / "export");
        try {
            exporter.write(found.channel);
        } catch (const Error& error) {
            // EBUSY means either "exported already" or "a driver owns it".
            if (!exported_folder(found))
                throw owned_by(found, fmt::format("a kernel driver ({})", error.what()));
        }
    }
    if (const auto folder = exported_folder(found))
        return *folder;
    throw failure("PWM {} did not appear after its export", found.describe());
}

/// With the right polarity, the backlight is off while the PWM does not run, as during a suspend.
/// Many drivers take only one polarity. Where that is the wrong one, the duty is complemented.
class SysfsPwm : public Dimmer {
public:
    SysfsPwm(const FoundPwm& found, const Path& folder, Duration period, bool inverted)
        : name_(found.describe()), period_ns_(period.count()), inverted_(inverted),
          // This driver accepts either polarity, and always sends the normal one.
          ignores_polarity_(link_name(found.chip.folder / "device/driver") == "pwm-lpss"),
          polarity_file_(folder / "polarity"),
          complement_(inverted != (read_attribute(polarity_file_) == "inversed")),
          period_(folder / "period"), duty_(folder / "duty_cycle"), enable_(folder / "enable") {
        duty_.lock("PWM " + name_);
        found_lit_ = enable_.read() == 1 && duty_.read() != dark_duty(period_.read());
        if (!found_lit_)
            configure();
    }

    std::string name() const override { return name_; }
    bool found_lit() const override { return found_lit_; }

    Duration set(Duration on_time) override {
        if (!configured_)
            configure();
        duty_.write(complement_ ? period_ns_ - on_time.count() : on_time.count());
        return on_time;
    }

private:
    std::int64_t dark_duty(std::int64_t period) const { return complement_ ? period : 0; }

    /// From any state to dark and enabled at our period.
    void configure() {
        try {
            set_period();
            // A PWM that runs dark already keeps its polarity: stopping it would flash the light.
            const bool runs_dark = !found_lit_ && enable_.read() == 1;
            if (!complement_ || runs_dark || ignores_polarity_ || !start_with_right_polarity())
                start_dark();
        } catch (const Error& error) {
            throw failure("PWM {} refuses {} Hz ({})", name_,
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
        if (old_period != 0) {
            // A complemented PWM is dark at duty == period, and the two cannot change in one write.
            if (complement_ && enable_.read() == 1)
                enable_.write(0);
            duty_.write(0);
        }
        period_.write(period_ns_);
    }

    /// Returns false, with the polarity as it was, if the driver refuses. Some do so only when the
    /// PWM is enabled.
    bool start_with_right_polarity() {
        try {
            enable_.write(0);
            set_polarity(inverted_);
            start_dark();
            return true;
        } catch (const Error&) {
            if (!complement_)
                set_polarity(!inverted_);
            return false;
        }
    }

    void set_polarity(bool inversed) {
        Attribute(polarity_file_).write(inversed ? "inversed" : "normal");
        complement_ = inversed != inverted_;
    }

    void start_dark() {
        duty_.write(dark_duty(period_ns_));
        enable_.write(1);
    }

    std::string name_;
    std::int64_t period_ns_;
    bool inverted_;
    bool ignores_polarity_;
    Path polarity_file_;
    bool complement_;
    Attribute period_;
    Attribute duty_;
    Attribute enable_;
    bool found_lit_ = false;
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

std::string FoundPwm::describe() const {
    return fmt::format("{}:{} ({})", chip.device, channel, chip.name());
}

FoundPwm find_pwm(const PwmWiring& wiring) {
    Strings names;
    std::vector<PwmChip> matches;
    for (const PwmChip& chip : list_pwm_chips()) {
        names.push_back(chip.device);
        if (names_device(wiring.chip, chip.name()) ||
            equal_ignoring_case(wiring.chip, chip.device) ||
            equal_ignoring_case(wiring.chip, tree_path_of(chip.folder / "device")))
            matches.push_back(chip);
    }
    if (matches.empty())
        throw DeviceMissing(
            failure("no PWM chip \"{}\"", wiring.chip).advise("{}", suggest(wiring.chip, names)));
    if (matches.size() > 1)
        throw bad_input("\"{}\" matches both {} and {}", wiring.chip, matches[0].name(),
                        matches[1].name())
            .advise("Give one of those.");

    FoundPwm found{matches.front(), wiring.channel};
    if (found.channel >= found.chip.channels)
        throw failure("no PWM {}: the chip has channels 0 to {}", found.describe(),
                      found.chip.channels - 1)
            .advise("Correct the number.");
    if (const auto holder = found.chip.holders.find(found.channel);
        holder != found.chip.holders.end())
        throw owned_by(found, fmt::format("\"{}\"", holder->second));
    if (const Path exporter = found.chip.folder / "export";
        !exported_folder(found) && ::access(exporter.c_str(), W_OK) != 0)
        throw cannot_open(exporter, errno);
    return found;
}

std::unique_ptr<Dimmer> claim_pwm(const FoundPwm& found, Duration period, bool inverted) {
    return std::make_unique<SysfsPwm>(found, export_channel(found), period, inverted);
}

} // namespace panelctl
