#pragma once

#include "board/linux/board.hpp"
#include "board/linux/card_state.hpp"
#include "bringup/tree_view.hpp"

namespace panelctl {

/// Every device that a board file could name. Listing them claims nothing and switches nothing.
struct Inventory {
    std::vector<Card> cards = list_cards();
    std::map<std::string, std::optional<CardState>> states; ///< By card.
    GpioChips gpio = list_gpio_chips();
    std::vector<PwmChip> pwm = list_pwm_chips();
    std::vector<BacklightDevice> backlights = list_backlight_devices();
    std::optional<Error> unbound; ///< Why a card or a connector is missing.

    explicit Inventory(const TreeView& view);
};

void to_json(Json& json, const Inventory& inventory);
std::string describe_inventory(const Inventory& inventory);

} // namespace panelctl
