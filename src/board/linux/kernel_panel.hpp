#pragma once

#include "board/board.hpp"
#include "board/linux/cards.hpp"
#include "board/wiring.hpp"

/// Working beside a kernel that owns part of the panel's power.
namespace panelctl {

/// What the kernel itself does for the panel on one connector. The other members are empty.
struct KernelPanel {
    std::string node; ///< The panel's path in the device tree, if there is a tree.
    std::string mapping;
    std::optional<int> rotation;

    std::string backlight;          ///< Its name in /sys/class/backlight.
    bool backlight_pending = false; ///< The tree names one, but its driver has not bound yet.
    std::optional<double> pwm_hz;

    /// It switches the panel's power with the signal: by a supply that is not always on, or by an
    /// enable line.
    bool switches_power = false;
    bool vdd_first = false; ///< It switches that power on before the signal, as few drivers do.
    Path regulator;         ///< That supply's folder in /sys/class/regulator.
    Path device;            ///< The panel's own device in sysfs.
};

struct PanelChain;

/// Fills in only what the tree tells, and looks at no device.
KernelPanel kernel_panel_of(const PanelChain& chain);

/// Nothing if neither the device tree nor sysfs ties a panel or a backlight to the connector.
std::optional<KernelPanel> find_kernel_panel(const Output& output);

/// Fills in what the board file leaves to the kernel: the backlight, VDD, mapping and rotation.
void add_kernel_parts(const Panel& panel, const KernelPanel& kernel, Wiring& wiring);

/// Each datasheet rule that panelctl cannot enforce because the kernel owns the part, by its check.
using KernelWarnings = std::vector<std::pair<std::string, Error>>;
KernelWarnings kernel_warnings(const Panel& panel, const KernelPanel& kernel, const Wiring& wiring);

KernelSupply watch_supply(const KernelPanel& kernel);

} // namespace panelctl
