#pragma once

#include "base/error.hpp"
#include "base/fd.hpp"
#include "base/file.hpp"
#include "base/strings.hpp"

/// DRM cards as sysfs shows them. Looking opens no card: closing one can wake the console.
namespace panelctl {

struct Connector {
    std::string name;   ///< "LVDS-1"
    std::string status; ///< "connected", "disconnected" or "unknown".
    bool enabled = false;
    Strings modes; ///< Names only. Empty until a DRM master has probed it.

    std::string type() const; ///< "lvds"
    bool is_for_panel() const;
};

struct Card {
    std::string name;   ///< "card0"
    std::string device; ///< "32e00000.lcdif"
    std::string driver;
    bool fbdev = false; ///< fbdev emulation runs on it.
    std::vector<Connector> connectors;

    Path node() const { return Path("/dev/dri") / name; }
};

std::vector<Card> list_cards();

struct Output {
    Card card;
    Connector connector;

    /// "LVDS-1 on card0 (imx-lcdif)"
    std::string describe() const;
};

/// The one connector that can be meant; either name may be empty. Otherwise lists the choices.
Output find_output(std::string_view device, std::string_view connector);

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
