#include "board/linux/gpio.hpp"

#include "board/linux/sysfs.hpp"

namespace panelctl {
namespace {

bool matches(const GpioChip& chip, std::string_view wanted) {
    const Path node = tree_path_of("/sys/bus/gpio/devices" / Path(chip.name()));
    return names_device(wanted, chip.name()) || equal_ignoring_case(wanted, chip.label) ||
           (!node.empty() && (equal_ignoring_case(wanted, node.native()) ||
                              equal_ignoring_case(wanted, node.filename().native())));
}

template <class Predicate>
std::vector<FoundLine> lines_where(const GpioChips& gpio, const LineRole& role, Predicate wanted) {
    std::vector<FoundLine> found;
    for (const GpioChip& chip : gpio.chips)
        for (const GpioLine& line : chip.lines)
            if (wanted(chip, line))
                found.push_back({role, chip.node, line});
    return found;
}

/// A name is tried first, since one may hold a colon; and as it is spelled, before any case.
std::vector<FoundLine> candidates(const GpioChips& gpio, const LineRole& role) {
    const std::string& wanted = role.line;
    auto found = lines_where(gpio, role, [&](auto&, auto& line) { return line.name == wanted; });
    if (found.empty())
        found = lines_where(
            gpio, role, [&](auto&, auto& line) { return equal_ignoring_case(line.name, wanted); });

    const std::size_t colon = wanted.rfind(':');
    const auto offset = to_integer(wanted.substr(colon + 1));
    if (found.empty() && colon != std::string::npos && offset)
        found = lines_where(gpio, role, [&](auto& chip, auto& line) {
            return static_cast<int>(line.offset) == *offset &&
                   matches(chip, trim(std::string_view(wanted).substr(0, colon)));
        });
    return found;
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

class GpioOutput : public Line {
public:
    explicit GpioOutput(const FoundLine& found)
        : name_(found.describe()), request_(request_line(found, std::nullopt)) {
        require(request_->get(found_active_), "read");
        // An input's level cannot be trusted: a pad with its input buffer off reads 0 whatever its
        // pull, which for an active-low line is "on". So that is never driven, but only waited on.
        const bool level = found_active_ && found.line.output;
        if (found.line.output && !found.role.open_drain)
            return;
        still_input_ = level != found_active_;
        if ((still_input_ ? request_->keep_input() : request_->make_output(level)) == 0)
            return;
        // An old kernel sets a direction only with a new request. That cannot wait, since the
        // guard is about to share this one and keep the line busy.
        request_.reset();
        request_ = request_line(found, level);
        still_input_ = false;
    }

    std::string name() const override { return name_; }
    bool found_active() const override { return found_active_; }

    void set(bool active) override {
        require(still_input_ ? request_->make_output(active) : request_->set(active), "set");
        still_input_ = false;
    }

private:
    void require(int code, const char* action) const {
        if (code)
            throw os_failure(code, "cannot {} {}", action, name_);
    }

    std::string name_;
    std::unique_ptr<LineRequest> request_;
    bool found_active_ = false;
    bool still_input_ = false;
};

} // namespace

GpioChips list_gpio_chips() {
    GpioChips gpio;
    for (const Path& node : list_folder("/dev")) {
        std::error_code ignored;
        if (!node.filename().string().starts_with("gpiochip") || is_symlink(node, ignored))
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
    if (found.size() > 1) {
        Strings places;
        for (const FoundLine& each : found)
            places.push_back(each.describe());
        throw bad_input("\"{}\" for {} matches {}", role.line, role.key, join(places, " and "))
            .advise("Give it as CHIP:OFFSET.");
    }

    const FoundLine& only = found.front();
    if (only.line.used)
        throw failure("cannot claim {}: held by \"{}\"", only.describe(),
                      only.line.holder.empty() ? "the kernel" : only.line.holder)
            .advise("{}, or leave {} out of the board file.",
                    only.line.holder == gpio_consumer
                        ? "Stop that run with `panelctl down`"
                        : "Stop that program, or free the line with `panelctl export --format dtb "
                          "--take-lines`",
                    role.key);
    return only;
}

std::unique_ptr<Line> claim_line(const FoundLine& found) {
    return std::make_unique<GpioOutput>(found);
}

} // namespace panelctl
