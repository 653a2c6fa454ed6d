#include "formats/import/connector.hpp"

namespace panelctl {

std::optional<Link::Type> link_of_connector(std::string_view name) {
    static const std::map<std::string, Link::Type> links{{"lvds", Link::Type::lvds},
                                                         {"dpi", Link::Type::parallel},
                                                         {"dsi", Link::Type::dsi},
                                                         {"edp", Link::Type::edp}};
    const auto found = links.find(lower(name.substr(0, name.find_first_of("-0123456789"))));
    return found == links.end() ? std::nullopt : std::optional(found->second);
}

void ConnectorList::follow(const TextLine& line) {
    const std::string text = lower(line.text);
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    // modetest goes on to the CRTCs' modes. xrandr puts modes of no output under the last one.
    if (text == "crtcs:" || has("disconnected")) {
        link.reset();
    } else if (has("connected") || has("unknown connection") || has("\tunknown\t") ||
               text.starts_with("connector") || has("modes for output") || has("kmstest ")) {
        link.reset();
        for (const std::string_view word : words_of(text, ":()"))
            link = link ? link : link_of_connector(word);
    }
}

} // namespace panelctl
