#pragma once

#include "board/linux/cards.hpp"
#include "panel/mode.hpp"

#include <map>

namespace panelctl {

/// What sysfs does not show, so the card must be opened for it.
struct CardState {
    bool has_master = false;
    std::map<std::string, std::vector<Mode>> modes; ///< By connector.
};

/// Returns nothing if the card cannot be opened, or if closing it could restart the console.
std::optional<CardState> read_card_state(const Card& card);

/// The mode that the connector lists first. Opens the card even if the console may restart.
std::optional<Mode> preferred_mode(const Output& output);

} // namespace panelctl
