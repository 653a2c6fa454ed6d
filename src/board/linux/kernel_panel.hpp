#pragma once

#include "board/linux/cards.hpp"

namespace panelctl {

/// What the kernel itself does for the panel on one connector. What it does not is empty.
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

/// As much of that as a tree tells by itself, with no devices to look at.
KernelPanel kernel_panel_of(const PanelChain& chain);

/// Nothing if neither the device tree nor sysfs ties a panel or a backlight to the connector.
std::optional<KernelPanel> find_kernel_panel(const Output& output);

} // namespace panelctl
