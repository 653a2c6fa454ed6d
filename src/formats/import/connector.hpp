#pragma once

#include "formats/import/text_lines.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// The link that a connector's name shows: "LVDS-1", "eDP1", "DSI". None for others, such as HDMI.
std::optional<Link::Type> link_of_connector(std::string_view name);

/// Follows a tool's list of connectors, in which each connector is followed by its modes.
struct ConnectorList {
    std::optional<Link::Type> link; ///< Of the connector that the last line is under.

    void follow(const TextLine& line);
};

} // namespace panelctl
