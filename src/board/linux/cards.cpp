#include "board/linux/cards.hpp"

#include "board/linux/sysfs.hpp"

#include <fcntl.h>

#include <sstream>

namespace panelctl {
namespace {

constexpr std::string_view drm_class = "/sys/class/drm";

Connector read_connector(const Path& folder, std::string name) {
    Connector connector{std::move(name), read_attribute(folder / "status").value_or("unknown"),
                        read_attribute(folder / "enabled") == "enabled"};
    std::istringstream modes(read_attribute(folder / "modes").value_or(""));
    for (std::string mode; modes >> mode;)
        add_once(connector.modes, mode);
    return connector;
}

bool has_fbdev(const Path& folder) {
    if (read_attribute("/proc/fb"))
        return !list_folder(folder / "device/graphics").empty();
    // Without CONFIG_FB_DEVICE the console's framebuffer shows nowhere, and only this is left.
    return read_attribute("/sys/module/drm_kms_helper/parameters/fbdev_emulation") == "Y";
}

Card read_card(const Path& folder) {
    Card card{folder.filename(), link_name(folder / "device"), link_name(folder / "device/driver")};
    if (card.driver.empty()) // A virtual device, such as vkms, is bound to none.
        card.driver = card.device;
    card.fbdev = has_fbdev(folder);
    for (const Path& entry : list_folder(folder)) {
        const std::string name = entry.filename();
        if (name.starts_with(card.name + "-") && !has_part(name, "Writeback"))
            card.connectors.push_back(read_connector(entry, name.substr(card.name.size() + 1)));
    }
    return card;
}

std::optional<Strings> masters_from_debugfs(const Card& card) {
    const auto clients =
        read_attribute(Path("/sys/kernel/debug/dri") / card.name.substr(4) / "clients");
    if (!clients)
        return std::nullopt;
    Strings masters;
    for (const std::string_view row : split(*clients, '\n')) {
        constexpr std::size_t command_width = 20; // A command may hold spaces.
        std::istringstream fields(std::string(row.substr(std::min(command_width, row.size()))));
        int pid = 0;
        int minor = 0;
        char master = 0;
        if (fields >> pid >> minor >> master && master == 'y' && pid != ::getpid())
            masters.push_back(fmt::format("{} (pid {})", trim(row.substr(0, command_width)), pid));
    }
    return masters;
}

} // namespace

std::string Connector::type() const {
    return lower(name.substr(0, name.rfind('-')));
}

bool Connector::is_for_panel() const {
    // Many small controllers do not say what their panel's connector is.
    return contains({"lvds", "dpi", "dsi", "edp", "spi", "unknown"}, type());
}

bool Connector::is_for_monitor() const {
    return !is_for_panel() && type() != "virtual";
}

std::vector<Card> list_cards() {
    std::vector<Card> cards;
    for (const Path& folder : list_folder(drm_class)) {
        const std::string name = folder.filename();
        if (name.starts_with("card") && to_integer(name.substr(4)))
            cards.push_back(read_card(folder));
    }
    return cards;
}

std::string Output::describe() const {
    return fmt::format("{} on {} ({})", connector.name, card.name, card.driver);
}

Fd open_card(const Card& card) {
    Fd fd(::open(card.node().c_str(), O_RDWR | O_CLOEXEC | O_NONBLOCK));
    if (!fd)
        throw cannot_open(card.node(), errno);
    return fd;
}

Strings card_holders(const Card& card) {
    if (auto masters = masters_from_debugfs(card))
        return *std::move(masters);
    Strings holders;
    for (const Path& process : list_folder("/proc")) {
        const auto pid = to_integer(process.filename().string());
        if (!pid || *pid == ::getpid())
            continue;
        const std::string command = read_attribute(process / "comm").value_or("?");
        if (command != guard_process_name &&
            contains(mapped(list_folder(process / "fd"), link_name), card.name))
            holders.push_back(fmt::format("{} (pid {})", command, *pid));
    }
    return holders;
}

std::optional<Error> fbdev_warning(const Card& card) {
    if (!card.fbdev)
        return std::nullopt;
    return failure(
               "fbdev emulation restarts the signal into the unpowered panel whenever {} is closed",
               card.name)
        .advise("Boot with drm_kms_helper.fbdev_emulation=0, or keep the daemon running and use "
                "`panelctl off`.");
}

std::optional<Error> substitution_warning(const Output& output) {
    const Strings drivers{"i915", "xe", "gma500", "radeon", "amdgpu", "nouveau", "shmob-drm"};
    if (!contains(drivers, output.card.driver) || !output.connector.is_for_panel())
        return std::nullopt;
    return failure("{} may silently send its own mode on {} instead of the requested one",
                   output.card.driver, output.connector.name)
        .advise("Confirm with `panelctl measure`, and set the timing in the firmware.");
}

} // namespace panelctl
