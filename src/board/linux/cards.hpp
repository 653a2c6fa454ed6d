#pragma once

#include "base/fd.hpp"
#include "base/file.hpp"
#include "base/strings.hpp"
#include "panel/mode.hpp"

/// DRM cards as sysfs shows them. Looking opens no card: closing one can wake the console.
namespace panelctl {

struct Connector {
    std::string name;   ///< "LVDS-1"
    std::string status; ///< "connected", "disconnected" or "unknown".
    bool enabled = false;
    Strings modes;             ///< Names only. Empty until a DRM master has probed it.
    std::vector<Mode> timings; ///< Not in sysfs. Empty until probe_card().

    std::string type() const; ///< "lvds"
    bool is_for_panel() const;
    bool is_for_monitor() const; ///< HDMI, DisplayPort, VGA and the like.
};

struct Card {
    std::string name;   ///< "card0"
    std::string device; ///< "32e00000.lcdif"
    std::string driver;
    bool fbdev = false; ///< fbdev emulation runs on it.
    std::vector<Connector> connectors;
    std::optional<bool> has_master; ///< Not in sysfs. Unset until probe_card().

    Path node() const { return Path("/dev/dri") / name; }

    /// Not the firmware's framebuffer, whose timing cannot change.
    bool can_set_modes() const { return driver != "simple-framebuffer"; }
};

std::vector<Card> list_cards();

struct Output {
    Card card;
    Connector connector;

    /// "LVDS-1 on card0 (imx-lcdif)"
    std::string describe() const;
};

struct Panel;

/// The connector that the names, the panel's link and the device tree point to. Either name may be
/// empty, and `connector` may be the path of a node on a panel's display path. Throws DeviceMissing
/// if the right one may still come, and bad input if two are equally likely.
Output find_output(std::string_view device, std::string_view connector,
                   const Panel* panel = nullptr);

/// Whether this is a monitor's connector that was chosen only because there is no better one yet.
bool is_last_resort(const Output& output, std::string_view device, std::string_view connector);

Fd open_card(const Card& card);

/// The name of the process that shares a daemon's descriptors, and so is no holder itself.
constexpr const char* guard_process_name = "panel-guard";

/// Who is DRM master, if debugfs tells; otherwise who has the card open. Leaves this process out.
Strings card_holders(const Card& card);

/// What is wrong, and its cure, if fbdev emulation would restart the signal after we exit.
std::optional<Error> fbdev_warning(const Card& card);

/// The same if the driver is known to send the device's own mode in place of ours.
std::optional<Error> substitution_warning(const Output& output);

} // namespace panelctl
