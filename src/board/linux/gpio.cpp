#include "board/linux/gpio.hpp"

#include "board/linux/sysfs.hpp"

#include <sys/utsname.h>

namespace panelctl {
namespace {

/// Tries the exact name, then any letter case. CHIP:OFFSET is last, since a name may hold a colon.
std::vector<FoundLine> candidates(const GpioChips& gpio, const LineRole& role) {
    const auto place = PwmWiring::parse(role.line); // CHIP:OFFSET has the form of CHIP:CHANNEL.
    std::map<int, std::vector<FoundLine>> by_rank;
    for (const GpioChip& chip : gpio.chips)
        for (const GpioLine& line : chip.lines)
            if (equal_ignoring_case(line.name, role.line))
                by_rank[line.name == role.line ? 0 : 1].push_back(
                    {role, chip.node, chip.label, line});
            else if (place && place->channel == static_cast<int>(line.offset) &&
                     names_chip(place->chip, chip.name(), chip.label,
                                "/sys/bus/gpio/devices/" + chip.name()))
                by_rank[2].push_back({role, chip.node, chip.label, line});
    return by_rank.empty() ? std::vector<FoundLine>{} : by_rank.begin()->second;
}

Error not_found(const GpioChips& gpio, const LineRole& role) {
    Strings names;
    Strings chips;
    for (const GpioChip& chip : gpio.chips) {
        chips.push_back(
            fmt::format("{} \"{}\" with {} lines", chip.name(), chip.label, chip.lines.size()));
        for (const GpioLine& line : chip.lines)
            if (!line.name.empty())
                names.push_back(line.name);
    }
    std::string next = suggest(role.line, names);
    if (chips.empty())
        next = "There is no GPIO chip.";
    else if (!next.ends_with('?'))
        next = fmt::format("Give a name that `panelctl probe` lists, or CHIP:OFFSET on {}.",
                           join(chips));
    return failure("no GPIO line \"{}\" for {}", role.line, role.key).advise("{}", next);
}

/// Whether a requested line can be made an output. Trying it would change the line's level.
bool can_change_direction() {
    utsname system{};
    return ::uname(&system) != 0 || ::strverscmp(system.release, "5.5") >= 0;
}

/// The lines of one request. Each write sets all of them, as Linux 4.19 requires.
class Outputs {
public:
    explicit Outputs(std::span<const FoundLine> lines)
        : name_(describe_lines(lines)), request_(request_lines(lines, std::nullopt)) {
        require(request_->get(found), "read");
        // A line that is listed as an input and reads as active is not touched until its first
        // write. It may be an output that holds a supply on, since some drivers list every line as
        // an input. Or it may be inactive, since a pad with its input buffer off always reads low.
        Levels driven;
        for (std::size_t i = 0; i < lines.size(); ++i)
            driven[i] = lines[i].line.output;
        levels = found & driven;
        if (driven.count() == lines.size() && !lines[0].role.open_drain)
            return;
        if (can_change_direction()) {
            untouched_ = levels != found;
            if (!untouched_)
                require(request_->make_output(levels), "drive");
            return;
        }
        // Before Linux 5.5 only a new request sets the direction. It has to be made before the
        // guard shares this one. Only a pin that reads high is known to be high, and stays so.
        if (!lines[0].role.active_low)
            levels = found;
        request_.reset();
        request_ = request_lines(lines, levels);
    }

    void write() {
        require(untouched_ ? request_->make_output(levels) : request_->set(levels), "set");
        untouched_ = false;
    }

    Levels found;
    Levels levels; ///< For the next write.

private:
    void require(int result, const char* action) const {
        if (result < 0)
            throw os_failure(errno, "cannot {} {}", action, name_);
    }

    std::string name_;
    std::unique_ptr<LineRequest> request_;
    bool untouched_ = false;
};

class GpioOutput : public Line {
public:
    GpioOutput(std::string name, std::shared_ptr<Outputs> outputs, std::size_t index)
        : name_(std::move(name)), outputs_(std::move(outputs)), index_(index) {}

    std::string name() const override { return name_; }
    bool found_active() const override { return outputs_->found[index_]; }

    void set(bool active) override {
        outputs_->levels[index_] = active;
        outputs_->write();
    }

    void stage(bool active) override {
        outputs_->levels[index_] = active;
        if (index_ == 0) // It shares no request with a clock line.
            outputs_->write();
    }

private:
    std::string name_;
    std::shared_ptr<Outputs> outputs_;
    std::size_t index_;
};

bool change_together(const FoundLine& clock, const FoundLine& data) {
    return clock.role.part == "spi.sck" && data.role.part == "spi.mosi" &&
           clock.chip == data.chip && clock.role.active_low == data.role.active_low &&
           clock.role.open_drain == data.role.open_drain;
}

} // namespace

GpioChips list_gpio_chips() {
    GpioChips gpio;
    for (const Path& device : list_folder("/sys/bus/gpio/devices")) {
        const Path node = "/dev" / device.filename();
        if (::access(node.c_str(), F_OK) != 0) // udev may yet create it.
            continue;
        try {
            gpio.chips.push_back(read_gpio_chip(node));
        } catch (const Error& error) {
            gpio.unreadable.push_back(error);
        }
    }
    return gpio;
}

std::string FoundLine::describe() const {
    const std::string place = fmt::format("{}:{}", chip.filename().string(), line.offset);
    return line.name.empty() ? place : fmt::format("{} ({})", line.name, place);
}

FoundLine find_line(const GpioChips& gpio, const LineRole& role) {
    const std::vector<FoundLine> found = candidates(gpio, role);
    if (found.empty() && !gpio.unreadable.empty())
        throw failure("cannot look for \"{}\": {}", role.line, gpio.unreadable.front().cause())
            .advise("{}", gpio.unreadable.front().advice());
    if (found.empty())
        throw DeviceMissing(not_found(gpio, role));
    if (found.size() > 1)
        throw bad_input("\"{}\" for {} matches {}", role.line, role.key, describe_lines(found))
            .advise("Give it as CHIP:OFFSET.");

    const FoundLine& only = found.front();
    if (only.line.used)
        throw failure("cannot claim {}: held by \"{}\"", only.describe(), only.line.holder_name())
            .advise("{}, or leave {} out of the board file.",
                    only.line.holder == gpio_consumer
                        ? "Stop that run with `panelctl down`"
                        : "Stop that program, or free the line with `panelctl export --format dtb "
                          "--take-lines`",
                    role.key);
    return only;
}

std::string describe_lines(std::span<const FoundLine> lines) {
    return join(mapped(lines, &FoundLine::describe), " and ");
}

Lines claim_lines(std::span<const FoundLine> found) {
    Lines lines;
    while (!found.empty()) {
        const std::size_t count = found.size() > 1 && change_together(found[0], found[1]) ? 2 : 1;
        const auto outputs = std::make_shared<Outputs>(found.first(count));
        for (std::size_t i = 0; i < count; ++i)
            lines[found[i].role.part] =
                std::make_unique<GpioOutput>(found[i].describe(), outputs, i);
        found = found.subspan(count);
    }
    return lines;
}

} // namespace panelctl
