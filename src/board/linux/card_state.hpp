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

/// The mode that the connector lists first. Opens the card whatever that may do to the console.
std::optional<Mode> preferred_mode(const Output& output);

} // namespace panelctl
