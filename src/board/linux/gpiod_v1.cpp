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

class V1Request : public LineRequest {
public:
    V1Request(const FoundLine& found, std::optional<bool> level)
        : chip_(open_chip(found.chip)), line_(gpiod_chip_get_line(chip_.get(), found.line.offset)),
          polarity_(found.role.active_low ? GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW : 0),
          drive_(found.role.open_drain ? GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN : 0) {
        const gpiod_line_request_config config{gpio_consumer,
                                               level ? GPIOD_LINE_REQUEST_DIRECTION_OUTPUT
                                                     : GPIOD_LINE_REQUEST_DIRECTION_AS_IS,
                                               polarity_ | (level ? drive_ : 0)};
        if (!line_ || gpiod_line_request(line_, &config, level.value_or(false)) != 0)
            throw os_failure(errno, "cannot claim {}", found.describe());
    }

    int get(bool& active) override {
        const int value = gpiod_line_get_value(line_);
        active = value == 1;
        return outcome(value);
    }

    int set(bool active) override { return outcome(gpiod_line_set_value(line_, active)); }

    int make_output(bool active) override {
        return outcome(gpiod_line_set_config(line_, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
                                             polarity_ | drive_, active));
    }

    int keep_input() override {
        return outcome(
            gpiod_line_set_config(line_, GPIOD_LINE_REQUEST_DIRECTION_INPUT, polarity_, 0));
    }

private:
    static int outcome(int result) { return result < 0 ? errno : 0; }

    ChipHandle chip_; ///< Closing it releases the line.
    gpiod_line* line_;
    int polarity_;
    int drive_;
};

} // namespace

GpioChip read_gpio_chip(const Path& node) {
    const ChipHandle handle = open_chip(node);
    const auto text = [](const char* maybe) { return maybe ? maybe : ""; };
    GpioChip chip{node, text(gpiod_chip_label(handle.get()))};
    for (unsigned offset = 0; offset < gpiod_chip_num_lines(handle.get()); ++offset) {
        gpiod_line* line = gpiod_chip_get_line(handle.get(), offset);
        if (!line)
            throw os_failure(errno, "cannot read the lines of {}", node.string())
                .advise("This panelctl is built with libgpiod 1, which needs a kernel with "
                        "CONFIG_GPIO_CDEV_V1. Set that, or build with libgpiod 2.");
        chip.lines.push_back({offset, text(gpiod_line_name(line)), gpiod_line_is_used(line),
                              text(gpiod_line_consumer(line)),
                              gpiod_line_direction(line) == GPIOD_LINE_DIRECTION_OUTPUT});
    }
    return chip;
}

std::unique_ptr<LineRequest> request_line(const FoundLine& found, std::optional<bool> level) {
    return std::make_unique<V1Request>(found, level);
}

} // namespace panelctl
