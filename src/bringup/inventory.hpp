#pragma once

#include "board/linux/board.hpp"
#include "board/linux/kms_display.hpp"
#include "bringup/tree_view.hpp"

namespace panelctl {

/// Every device that a board file could name. Listing them claims nothing and switches nothing.
struct Inventory {
    std::vector<Card> cards = list_cards();
    GpioChips gpio = list_gpio_chips();
    std::vector<PwmChip> pwm = list_pwm_chips();
    std::vector<BacklightDevice> backlights = list_backlight_devices();
    std::optional<Error> unbound; ///< Why a card or a connector is missing.

    explicit Inventory(const TreeView& view);
};

void to_json(Json& json, const Inventory& inventory);
std::string describe_inventory(const Inventory& inventory);

/// A board file that holds `wiring`. The other keys are commented out, with any value that the
/// kernel has `held`.
std::string board_template(const Wiring& wiring, const Wiring& held = {},
                           const Inventory* inventory = nullptr);

/// A board file with what the tree states, and with the names in `inventory`, if given, to choose
/// from.
std::string board_template(const TreeView& view, const Inventory* inventory);

} // namespace panelctl
