#include "board/linux/gpio.hpp"
#include "board/linux/sysfs.hpp"

#include <gpiod.h>

#include <cerrno>

namespace panelctl {
namespace {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

template <class Object>
Owned<Object> own(Object* object, void (*free)(Object*), std::string_view what) {
    if (!object)
        throw os_failure(errno, "cannot use {}", what);
    return {object, free};
}

Owned<gpiod_chip> open_chip(const Path& node) {
    gpiod_chip* chip = gpiod_chip_open(node.c_str());
    if (!chip)
        throw cannot_open(node, errno);
    return {chip, gpiod_chip_close};
}

gpiod_line_value value_of(bool active) {
    return active ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

/// An output at `level`, or without one the line as it is.
Owned<gpiod_line_config> configure(const FoundLine& found, std::optional<bool> level) {
    const auto settings = own(gpiod_line_settings_new(), gpiod_line_settings_free, "libgpiod");
    gpiod_line_settings_set_active_low(settings.get(), found.role.active_low);
    if (level) {
        gpiod_line_settings_set_direction(settings.get(), GPIOD_LINE_DIRECTION_OUTPUT);
        gpiod_line_settings_set_output_value(settings.get(), value_of(*level));
        if (found.role.open_drain)
            gpiod_line_settings_set_drive(settings.get(), GPIOD_LINE_DRIVE_OPEN_DRAIN);
    }
    auto config = own(gpiod_line_config_new(), gpiod_line_config_free, "libgpiod");
    if (gpiod_line_config_add_line_settings(config.get(), &found.line.offset, 1, settings.get()))
        throw os_failure(errno, "cannot configure {}", found.describe());
    return config;
}

Owned<gpiod_line_request> request(const FoundLine& found, std::optional<bool> level) {
    const auto options = own(gpiod_request_config_new(), gpiod_request_config_free, "libgpiod");
    gpiod_request_config_set_consumer(options.get(), gpio_consumer);
    const auto chip = open_chip(found.chip);
    const auto config = configure(found, level);
    const std::string name = found.describe();
    return own(gpiod_chip_request_lines(chip.get(), options.get(), config.get()),
               gpiod_line_request_release, name);
}

class V2Request : public LineRequest {
public:
    V2Request(FoundLine found, std::optional<bool> level)
        : found_(std::move(found)), request_(request(found_, level)) {}

    int get(bool& active) override {
        const auto value = gpiod_line_request_get_value(request_.get(), found_.line.offset);
        active = value == GPIOD_LINE_VALUE_ACTIVE;
        return outcome(value);
    }

    int set(bool active) override {
        return outcome(
            gpiod_line_request_set_value(request_.get(), found_.line.offset, value_of(active)));
    }

    int make_output(bool active) override {
        const auto config = configure(found_, active);
        return outcome(gpiod_line_request_reconfigure_lines(request_.get(), config.get()));
    }

    int keep_input() override { return 0; } // This interface came after 5.5.

private:
    static int outcome(int result) { return result < 0 ? errno : 0; }

    FoundLine found_;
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

std::unique_ptr<LineRequest> request_line(const FoundLine& found, std::optional<bool> level) {
    return std::make_unique<V2Request>(found, level);
}

} // namespace panelctl
