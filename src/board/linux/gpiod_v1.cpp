#include "board/linux/gpio.hpp"
#include "board/linux/sysfs.hpp"

#include <gpiod.h>

namespace panelctl {
namespace {

Owned<gpiod_chip> open_chip(const Path& node) {
    Owned<gpiod_chip> chip(gpiod_chip_open(node.c_str()), gpiod_chip_close);
    if (!chip)
        throw cannot_open(node, errno);
    return chip;
}

using LineValues = std::array<int, Levels().size()>;

LineValues values_of(Levels levels) {
    return {levels[0], levels[1]};
}

class V1Request : public LineRequest {
public:
    V1Request(std::span<const FoundLine> lines, std::optional<Levels> levels)
        : chip_(open_chip(lines[0].chip)),
          polarity_(lines[0].role.active_low ? GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW : 0),
          drive_(lines[0].role.open_drain ? GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN : 0) {
        auto offsets = mapped(lines, [](const FoundLine& found) { return found.line.offset; });
        const gpiod_line_request_config config{gpio_consumer,
                                               levels ? GPIOD_LINE_REQUEST_DIRECTION_OUTPUT
                                                      : GPIOD_LINE_REQUEST_DIRECTION_AS_IS,
                                               polarity_ | (levels ? drive_ : 0)};
        if (gpiod_chip_get_lines(chip_.get(), offsets.data(), offsets.size(), &bulk_) != 0 ||
            gpiod_line_request_bulk(&bulk_, &config, values_of(levels.value_or(0)).data()) != 0) {
            const int code = errno;
            throw os_failure(code, "cannot claim {}", describe_lines(lines));
        }
    }

    int get(Levels& levels) override {
        LineValues values{};
        const int result = gpiod_line_get_value_bulk(&bulk_, values.data());
        levels = values[0] | values[1] << 1;
        return result;
    }

    int set(Levels levels) override {
        return gpiod_line_set_value_bulk(&bulk_, values_of(levels).data());
    }

    int make_output(Levels levels) override {
        return gpiod_line_set_config_bulk(&bulk_, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
                                          polarity_ | drive_, values_of(levels).data());
    }

private:
    Owned<gpiod_chip> chip_; ///< Closing it releases the lines.
    gpiod_line_bulk bulk_{};
    int polarity_;
    int drive_;
};

} // namespace

GpioChip read_gpio_chip(const Path& node) {
    const auto handle = open_chip(node);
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

std::unique_ptr<LineRequest> request_lines(std::span<const FoundLine> lines,
                                           std::optional<Levels> levels) {
    return std::make_unique<V1Request>(lines, levels);
}

} // namespace panelctl
