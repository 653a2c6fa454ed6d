#pragma once

#include "board/linux/cards.hpp"
#include "panel/mode.hpp"

#include <map>

namespace panelctl {

/// What only opening a card tells.
struct CardState {
    bool has_master = false;
    std::map<std::string, std::vector<Mode>> modes; ///< By connector.
};

/// Gives nothing if the card may not be opened, or if closing it again could wake the console.
std::optional<CardState> read_card_state(const Card& card);

} // namespace panelctl
