#pragma once

#include "devicetree/tree.hpp"
#include "panel/mode.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// One output of a GPIO or PWM controller, as a device tree names it.
struct TreeOutput {
    std::string label; ///< The controller's. Empty if it is not known.
    int index = 0;
    bool inverted = false;
    bool open_drain = false;
    std::string wanted; ///< For an unknown one: what it is, and how the user can name it.
    const TreeNode* node = nullptr; ///< In place of `label`, where the board's tree is at hand.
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
    std::optional<double> vdd_rise_ms;
    std::optional<double> vdd_fall_ms;

    std::optional<TreeOutput> blen;
    std::optional<TreeOutput> backlight_supply;
    std::optional<TreeOutput> pwm;
    std::string backlight_device; ///< In place of `pwm`: one that the kernel has already.
    double pwm_hz = 1000;
    bool pwm_hz_stated = false;
    double brightness_percent = 100;

    /// The user has named nodes of their own tree, so the output need not compile without it.
    bool joins_a_tree = false;
};

struct ExportRequest {
    const Panel& panel;
    Mode mode;
    ExportBoard board;
    bool force = false;

    DeviceTree* tree = nullptr; ///< The board's own. Writing a dtb changes it.
    bool take_lines = false;
};

struct Export {
    std::string content;
    bool binary = false;
    Mode mode; ///< As the format holds it, which may be with a coarser clock.
    std::string mapping;
    Strings warnings;

    std::string changes; ///< To the tree that a dtb was made from, as source.
    ExportBoard taken;   ///< With `take_lines`: the wiring that is now panelctl's.

    std::set<std::string, std::less<>> carried; ///< Keys of the panel file that `content` keeps to.
    Strings not_carried;                        ///< A phrase for each other rule of the datasheet.
};

Strings export_formats();

/// Throws bad input for an unknown format, or one that cannot hold the mode.
Export export_panel(const ExportRequest& request, std::string_view format);

} // namespace panelctl
