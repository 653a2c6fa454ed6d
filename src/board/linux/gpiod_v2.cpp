#include "board/linux/gpio.hpp"
#include "board/linux/sysfs.hpp"

#include <gpiod.h>

namespace panelctl {
namespace {

Owned<gpiod_chip> open_chip(const Path& node) {
    gpiod_chip* chip = gpiod_chip_open(node.c_str());
    if (!chip)
        throw cannot_open(node, errno);
    return {chip, gpiod_chip_close};
}

using LineValues = std::array<gpiod_line_value, Levels().size()>;

LineValues values_of(Levels levels) {
    return {levels[0] ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE,
            levels[1] ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE};
}

/// Outputs at `levels`, or without any the lines as they are.
Owned<gpiod_line_config> configure(std::span<const FoundLine> lines, std::optional<Levels> levels) {
    auto config = own(gpiod_line_config_new(), gpiod_line_config_free, "libgpiod");
    for (std::size_t i = 0; const FoundLine& found : lines) {
        const auto settings = own(gpiod_line_settings_new(), gpiod_line_settings_free, "libgpiod");
        gpiod_line_settings_set_active_low(settings.get(), found.role.active_low);
        if (levels) {
            gpiod_line_settings_set_direction(settings.get(), GPIOD_LINE_DIRECTION_OUTPUT);
            gpiod_line_settings_set_output_value(settings.get(), values_of(*levels).at(i++));
            if (found.role.open_drain)
                gpiod_line_settings_set_drive(settings.get(), GPIOD_LINE_DRIVE_OPEN_DRAIN);
        }
        if (gpiod_line_config_add_line_settings(config.get(), &found.line.offset, 1,
                                                settings.get()))
            throw os_failure(errno, "cannot configure {}", found.describe());
    }
    return config;
}

Owned<gpiod_line_request> request(std::span<const FoundLine> lines, std::optional<Levels> levels) {
    const auto options = own(gpiod_request_config_new(), gpiod_request_config_free, "libgpiod");
    gpiod_request_config_set_consumer(options.get(), gpio_consumer);
    const auto chip = open_chip(lines[0].chip);
    const auto config = configure(lines, levels);
    const std::string name = describe_lines(lines);
    return own(gpiod_chip_request_lines(chip.get(), options.get(), config.get()),
               gpiod_line_request_release, name);
}

class V2Request : public LineRequest {
public:
    V2Request(std::span<const FoundLine> lines, std::optional<Levels> levels)
        : lines_(lines.begin(), lines.end()), request_(request(lines, levels)) {}

    int get(Levels& levels) override {
        LineValues values{};
        const int result = gpiod_line_request_get_values(request_.get(), values.data());
        for (std::size_t i = 0; i < lines_.size(); ++i)
            levels[i] = values.at(i) == GPIOD_LINE_VALUE_ACTIVE;
        return result;
    }

    int set(Levels levels) override {
        return gpiod_line_request_set_values(request_.get(), values_of(levels).data());
    }

    int make_output(Levels levels) override {
        const auto config = configure(lines_, levels);
        return gpiod_line_request_reconfigure_lines(request_.get(), config.get());
    }

private:
    std::vector<FoundLine> lines_;
    Owned<gpiod_line_request> request_;
};

} // namespace

GpioChip read_gpio_chip(const Path& node) {
    const auto handle = open_chip(node);
    const auto info = own(gpiod_chip_get_info(handle.get()), gpiod_chip_info_free, node.native());
    const auto text = [](const char* maybe) { return maybe ? maybe : ""; };
    GpioChip chip{node, text(gpiod_chip_info_get_label(info.get()))};
    for (unsigned offset = 0; offset < gpiod_chip_info_get_num_lines(info.get()); ++offset) {
        const Owned<gpiod_line_info> line(gpiod_chip_get_line_info(handle.get(), offset),
                                          gpiod_line_info_free);
        if (!line)
            throw os_failure(errno, "cannot read the lines of {}", node.string())
                .advise("This panelctl is built with libgpiod 2, which needs Linux 5.10. For an "
                        "older kernel, build with libgpiod 1.6.");
        chip.lines.push_back(
            {offset, text(gpiod_line_info_get_name(line.get())),
             gpiod_line_info_is_used(line.get()), text(gpiod_line_info_get_consumer(line.get())),
             gpiod_line_info_get_direction(line.get()) == GPIOD_LINE_DIRECTION_OUTPUT});
    }
    return chip;
}

std::unique_ptr<LineRequest> request_lines(std::span<const FoundLine> lines,
                                           std::optional<Levels> levels) {
    return std::make_unique<V2Request>(lines, levels);
}

} // namespace panelctl
