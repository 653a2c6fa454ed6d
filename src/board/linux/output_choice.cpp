#include "board/linux/running_panels.hpp"

namespace panelctl {
namespace {

/// A place where the panel may be: a connector, a panel in the tree, or the two together.
struct Place {
    std::optional<Output> output;
    const PanelChain* chain = nullptr;

    bool has_link(Link::Type link) const {
        if (chain && chain->link)
            return chain->link == link;
        return output && link_of_connector(output->connector.name) == link;
    }
};

std::vector<Place> list_places(const std::vector<Card>& cards, const RunningPanels& panels) {
    std::vector<Place> places;
    bool all_paired = true;
    for (const Card& card : cards) {
        if (!card.can_set_modes())
            continue;
        for (const Connector& connector : card.connectors) {
            const Output output{card, connector};
            places.push_back({output, panels.on(output)});
            all_paired &= places.back().chain || !connector.is_for_panel();
        }
    }
    // While some connector's panel is unknown, no panel is known to lack its connector.
    for (const PanelChain& chain : panels.chains)
        if (all_paired && !find_by(places, &Place::chain, &chain))
            places.push_back({std::nullopt, &chain});
    return places;
}

bool names_card(std::string_view wanted, const Card& card) {
    return names_device(wanted, card.name) || equal_ignoring_case(wanted, card.device);
}

bool names_driver(std::string_view wanted, const Card& card) {
    // "bochs" finds bochs-drm, and "pl111" finds drm-clcd-pl111.
    return equal_ignoring_case(wanted, card.driver) ||
           contains(split(card.driver, '-'), lower(wanted));
}

bool is_named(const Place& place, const DeviceTree& tree, std::string_view device,
              std::string_view connector) {
    const auto& output = place.output;
    if (output && !device.empty() && !names_card(device, output->card) &&
        !names_driver(device, output->card))
        return false;
    if (connector.starts_with('/'))
        return place.chain && is_on_path(tree, connector, *place.chain);
    return connector.empty() ||
           (output && (equal_ignoring_case(output->connector.name, connector) ||
                       equal_ignoring_case(output->connector.type(), connector)));
}

/// A line of flags for each connector.
std::string describe_choices(const std::vector<Place>& places) {
    std::string text;
    for (const auto& [output, chain] : places)
        if (output)
            text += fmt::format("\n  --device {} --connector {}   ({}, {}{})", output->card.name,
                                output->connector.name, output->card.driver,
                                output->connector.status, chain ? ", " + chain->panel->path() : "");
    return text;
}

/// Keeps only the places that `preferred` holds for, if there are any.
template <class Predicate>
void prefer(std::vector<Place>& places, Predicate preferred) {
    if (std::ranges::any_of(places, preferred))
        std::erase_if(places, std::not_fn(preferred));
}

void keep_likeliest(std::vector<Place>& places, const Panel* panel) {
    prefer(places,
           [](const Place& at) { return !at.output || at.output->connector.is_for_panel(); });
    prefer(places, [](const Place& at) {
        return !at.output || at.output->connector.status != "disconnected";
    });
    // A panel that the kernel described was made from a connector, and is no evidence for one.
    if (panel && !panel->from_kernel) {
        prefer(places, [&](const Place& at) { return at.has_link(panel->link.type); });
        prefer(places, [&](const Place& at) { return at.chain && at.chain->has_size_of(*panel); });
    }
    prefer(places, [](const Place& at) { return at.output.has_value(); });
    prefer(places, [](const Place& at) { return at.chain != nullptr; });
}

} // namespace

bool is_last_resort(const Output& output, std::string_view device, std::string_view connector) {
    return output.connector.is_for_monitor() && connector.empty() &&
           (device.empty() || !names_card(device, output.card));
}

Output find_output(std::string_view device, std::string_view connector, const Panel* panel) {
    const std::vector<Card> cards = list_cards();
    const auto panels = running_panels(cards);
    const std::vector<Place> all = list_places(cards, *panels);
    const std::string choices = describe_choices(all);
    if (choices.empty())
        throw DeviceMissing(
            failure("no display device: /sys/class/drm has no card that can set a mode")
                .advise("To try panelctl without hardware, give --simulate."));

    std::vector<Place> found = filtered(
        all, [&](const Place& at) { return is_named(at, panels->tree, device, connector); });
    // A driver may yet make another card, but a card that is there has all its connectors.
    if (!device.empty())
        prefer(found, [&](const Place& at) {
            return at.output && !is_last_resort(*at.output, device, connector);
        });
    if (found.empty() || (!device.empty() && !found.front().output))
        throw DeviceMissing(
            failure("no display matches \"{}\"", trim(fmt::format("{} {}", device, connector)))
                .advise("There are:{}", choices));

    keep_likeliest(found, panel);
    const auto& [output, chain] = found.front();
    if (!output)
        throw DeviceMissing(failure("no display has a connector for {}", chain->panel->path())
                                .advise("To use another connector, name it:{}", choices));
    if (found.size() == 1)
        return *output;
    const Error ambiguous = bad_input("the panel could be on more than one connector")
                                .advise("Choose:{}", describe_choices(found));
    if (is_last_resort(*output, device, connector))
        throw DeviceMissing(ambiguous);
    throw Error(ambiguous);
}

} // namespace panelctl
