#include "board/linux/sysfs.hpp"
#include "bringup/diagnosis.hpp"

namespace panelctl {
namespace {

struct Pad {
    Path controller;  ///< Its folder in debugfs.
    std::string name; ///< "pin 12 (PIN12)"
    std::string owner;
    std::string function;
    bool hogged = false;
};

std::string word_after(std::string_view row, std::string_view mark) {
    const std::size_t at = row.find(mark);
    return at == row.npos ? "" : std::string(split(row.substr(at + mark.size()), ' ').front());
}

/// `pins` has "pin 12 (PIN12) 5:gpio-0-31 ..." where the tree has gpio-ranges. `pinmux-pins` then
/// has "pin 12 (PIN12): OWNER (GPIO UNCLAIMED) function F group G", with "device " before the owner
/// on a strict controller.
std::optional<Pad> find_pad(const std::string& chip_label, unsigned offset) {
    const std::string mark = fmt::format(") {}:{} ", offset, chip_label);
    for (const Path& controller : list_folder("/sys/kernel/debug/pinctrl")) {
        const std::string pins = read_attribute(controller / "pins").value_or("");
        const std::size_t at = pins.find(mark);
        if (at == pins.npos)
            continue;
        const std::size_t start = pins.rfind('\n', at) + 1;
        Pad pad{controller, pins.substr(start, at + 1 - start)};
        const std::string muxes = read_attribute(controller / "pinmux-pins").value_or("");
        for (const std::string_view row : split(muxes, '\n')) {
            if (!row.starts_with(pad.name + ": "))
                continue;
            pad.owner = word_after(row, has_part(row, "): device ") ? "): device " : "): ");
            pad.function = word_after(row, " function ");
            pad.hogged = has_part(row, "(HOG)");
            return pad;
        }
    }
    return std::nullopt;
}

/// Most drivers mux a pad when its line is claimed. Those of i.MX and of TI's Sitara do not.
bool muxes_on_claim(const Path& controller) {
    const std::string folder = controller.filename(); // DEVICE, or DEVICE-NAME.
    for (const Path& device : list_folder("/sys/bus/platform/devices")) {
        const std::string name = device.filename();
        if (folder != name && !folder.starts_with(name + '-'))
            continue;
        const std::string driver = link_name(device / "driver");
        if (driver == "pinctrl-single")
            return is_present(device / "of_node/pinctrl-single,gpio-range");
        return !driver.starts_with("imx");
    }
    return true;
}

} // namespace

void check_pad(const CheckContext& context, const FoundLine& line) {
    const auto pad = find_pad(line.chip_label, line.line.offset);
    if (!pad)
        return;
    const std::string subject = fmt::format("the pad of {}, {},", line.describe(), pad->name);
    if (pad->function.empty() && !muxes_on_claim(pad->controller))
        context.found.warn(
            "pad", failure("{} is muxed by no node, so it may not work as a GPIO", subject)
                       .advise("Add its group to the panel's pinctrl-0. `panelctl export --format "
                               "dtb --take-lines` does so for the lines that it frees."));

    // Many drivers name a function after its group, so the name tells nothing if the owner is a
    // hog, the panel or the GPIO chip.
    const std::string owner = tree_path_of("/sys/bus/platform/devices" / Path(pad->owner));
    const Strings ours{context.view.own ? context.view.own->panel->path() : "",
                       tree_path_of("/sys/bus/gpio/devices" / line.chip.filename())};
    if (!pad->function.empty() && !pad->hogged && (owner.empty() || !contains(ours, owner)) &&
        !has_part(lower(pad->function), "gpio"))
        context.found.warn("pad",
                           failure("{} is muxed as {} for {}", subject, pad->function, pad->owner)
                               .advise("If that function is not a GPIO, take the pad out of that "
                                       "device's pinctrl-0, or use another line."));
}

} // namespace panelctl
