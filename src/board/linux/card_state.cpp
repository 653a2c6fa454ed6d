#include "board/linux/kms_display.hpp"

#include "board/linux/kms_pipeline.hpp"

#include <xf86drm.h>

namespace panelctl {

std::optional<CardState> read_card_state(const Card& card) {
    if (card.fbdev || card.connectors.empty())
        return std::nullopt;
    try {
        const Fd fd = open_card(card);
        CardState state{.has_master = !drmIsMaster(fd.get())};
        for (const Connector& connector : card.connectors)
            state.modes[connector.name] = probe_modes(fd.get(), connector.name);
        return state;
    } catch (const Error&) {
        return std::nullopt;
    }
}

std::optional<Mode> preferred_mode(const Output& output) {
    const auto modes = probe_modes(open_card(output.card).get(), output.connector.name);
    return modes.empty() ? std::nullopt : std::optional(modes.front());
}

} // namespace panelctl
