#pragma once

#include "devicetree/bindings.hpp"
#include "panel/mode.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// One output of a GPIO or PWM controller, as a device tree names it.
struct TreeOutput {
    std::string reference; ///< To the controller, as source: "&gpio1". Empty if it is not known.
    int index = 0;
    bool inverted = false;
    bool open_drain = false;
    std::string unknown;            ///< With no controller: what was asked for, and how to name it.
    const TreeNode* node = nullptr; ///< The controller, where the board's tree is at hand.
};

/// What the exporters need of a board. What is empty is not wired.
struct ExportBoard {
    std::string mapping;
    std::optional<int> rotation;
    Strings strap_conditions;
    Strings endpoints; ///< The labels of the controller's endpoints, one for each channel.

    std::optional<TreeOutput> vdd;
    std::optional<TreeOutput> transmitter;
    std::optional<TreeOutput> enable;
    std::optional<TreeOutput> reset; ///< Only as a result of a fit that takes the lines.
    std::optional<double> vdd_rise_ms;
    std::optional<double> vdd_fall_ms;

    std::optional<TreeOutput> blen;
    std::optional<TreeOutput> backlight_supply;
    std::optional<TreeOutput> pwm;
    std::string backlight_device; ///< In place of `pwm`: one that the kernel has already.
    double pwm_hz = 1000;
    bool pwm_hz_stated = false;
    double brightness_percent = 100;

    bool vdd_first = false; ///< The kernel switches VDD on before it starts the video signal.

    /// For an LVDS panel: the old timing's pixelclk-active, which suits the board's transmitter.
    std::optional<std::uint32_t> pixelclk_active;

    /// The user has named nodes of their own tree, so the output need not compile without it.
    bool joins_a_tree = false;
};

struct ExportRequest {
    const Panel& panel;
    Mode mode;
    ExportBoard board;
    bool force = false;

    /// How a device tree is to describe the panel.
    const Binding* binding =
        panel.link.type == Link::Type::lvds ? &Binding::panel_lvds : &Binding::panel_dpi;
};

/// What the user should know about an export.
struct ExportNotes {
    Strings warnings;
    std::set<std::string, std::less<>> carried; ///< The panel file's keys that the result enforces.
    std::set<std::string> compatibles;          ///< Those of the new nodes, which need drivers.

    /// The kernel options that build those drivers.
    Strings needs() const;

    template <class... Args>
    void warn(fmt::format_string<Args...> format, Args&&... args) {
        warnings.push_back(fmt::format(format, std::forward<Args>(args)...));
    }
};

struct Export : ExportNotes {
    std::string content;
    bool binary = false;
    Mode mode;           ///< As the format holds it, which may be with a coarser clock.
    Strings not_carried; ///< A phrase for each rule of the datasheet that is not in `carried`.
};

Strings export_formats();

/// Throws bad input for an unknown format, or one that cannot hold the mode.
Export export_panel(const ExportRequest& request, std::string_view format);

} // namespace panelctl
