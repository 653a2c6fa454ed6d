#pragma once

#include "board/board.hpp"
#include "board/linux/cards.hpp"

/// What needs a card to be open. cards.hpp has what sysfs shows.
namespace panelctl {

/// Becomes DRM master, and allocates buffers in the first of `formats` with which the driver
/// accepts `mode`. The video signal does not change. With `kernels_mode`, `mode` is the
/// connector's preferred one, and its sync flags go back to the kernel as they came.
std::unique_ptr<Display> claim_display(const Output& output, const Mode& mode, bool kernels_mode,
                                       const std::vector<PixelFormat>& formats);

/// The error for a card of which `holders` are DRM master.
DisplayHeld held_by(const Card& card, const Strings& holders);

/// Fills in what sysfs does not show, unless the card cannot be opened, or closing it could restart
/// the console.
void probe_card(Card& card);

/// The mode that the connector lists first. Opens the card even if the console may restart.
std::optional<Mode> preferred_mode(const Output& output);

} // namespace panelctl
