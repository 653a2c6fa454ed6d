#include "board/linux/gpio.hpp"
#include "board/linux/sysfs.hpp"

#include <gpiod.h>

#include <cerrno>

namespace panelctl {
namespace {

using ChipHandle = std::unique_ptr<gpiod_chip, decltype(&gpiod_chip_close)>;

ChipHandle open_chip(const Path& node) {
    ChipHandle chip(gpiod_chip_open(node.c_str()), gpiod_chip_close);
    if (!chip)
        throw cannot_open(node, errno);
    return chip;
}

class V1Line : public Line {
public:
    explicit V1Line(const FoundLine& found)
        : name_(found.describe()), chip_(open_chip(found.chip)),
          line_(gpiod_chip_get_line(chip_.get(), found.line.offset)) {
        const int polarity = found.role.active_low ? GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW : 0;
        const int drive = found.role.open_drain ? GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN : 0;
        const gpiod_line_request_config as_is{gpio_consumer, GPIOD_LINE_REQUEST_DIRECTION_AS_IS,
                                              polarity};
        if (!line_ || gpiod_line_request(line_, &as_is, 0) != 0 ||
            (found_ = gpiod_line_get_value(line_)) < 0 ||
            gpiod_line_set_config(line_, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, polarity | drive,
                                  found_) != 0)
            throw os_failure(errno, "cannot claim {}", name_);
    }

    std::string name() const override { return name_; }
    bool found_active() const override { return found_ == 1; }

    void set(bool active) override {
        if (gpiod_line_set_value(line_, active ? 1 : 0) != 0)
            throw os_failure(errno, "cannot set {}", name_);
    }

private:
    std::string name_;
    ChipHandle chip_; ///< Closing it releases the line.
    gpiod_line* line_;
    int found_ = 0;
};

} // namespace

GpioChip read_gpio_chip(const Path& node) {
    const ChipHandle handle = open_chip(node);
    const auto text = [](const char* maybe) { return maybe ? maybe : ""; };
    GpioChip chip{node, text(gpiod_chip_label(handle.get()))};
    for (unsigned offset = 0; offset < gpiod_chip_num_lines(handle.get()); ++offset)
        if (gpiod_line* line = gpiod_chip_get_line(handle.get(), offset))
            chip.lines.push_back({offset, text(gpiod_line_name(line)), gpiod_line_is_used(line),
                                  text(gpiod_line_consumer(line)),
                                  gpiod_line_direction(line) == GPIOD_LINE_DIRECTION_OUTPUT});
    return chip;
}

std::unique_ptr<Line> claim_line(const FoundLine& found) {
    return std::make_unique<V1Line>(found);
}

} // namespace panelctl
