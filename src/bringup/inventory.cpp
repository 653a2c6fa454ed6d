#include "bringup/inventory.hpp"

#include "board/linux/running_panels.hpp"
#include "panel/json.hpp"

namespace panelctl {
namespace {

/// A monitor lists dozens of modes, the preferred one first.
constexpr std::size_t most_printed_modes = 4;

std::vector<Mode> timings_of(const Inventory& inventory, const Card& card,
                             const Connector& connector) {
    const auto& state = inventory.states.at(card.name);
    return state ? state->modes.at(connector.name) : std::vector<Mode>{};
}

Strings mode_names(const Inventory& inventory, const Card& card, const Connector& connector) {
    const Strings names = mapped(timings_of(inventory, card, connector), &Mode::describe);
    return names.empty() ? connector.modes : names;
}

std::string listing(const std::string& heading, const std::vector<Strings>& rows) {
    return heading + '\n' + columns(rows.empty() ? std::vector<Strings>{{"none"}} : rows, "  ");
}

std::string card_listing(const Inventory& inventory) {
    std::vector<Strings> rows;
    for (const Card& card : inventory.cards) {
        const Strings holders = card_holders(card);
        rows.push_back({card.name, card.driver,
                        card.device + (card.fbdev ? ", with fbdev emulation" : "") +
                            (holders.empty() ? "" : ", held by " + join(holders))});
        for (const Connector& connector : card.connectors) {
            rows.push_back(
                {"", connector.name, connector.status + (connector.enabled ? ", in use" : "")});
            for (const std::string& mode :
                 first_few(mode_names(inventory, card, connector), most_printed_modes))
                rows.push_back({"", "", mode});
        }
    }
    const auto& unbound = inventory.unbound;
    return listing("Cards", rows) + (unbound ? columns({{unbound->what()}}, "  ") : "");
}

std::string gpio_listing(const GpioChips& gpio) {
    std::vector<Strings> rows;
    for (const GpioChip& chip : gpio.chips) {
        rows.push_back({chip.name(), chip.label, fmt::format("{} lines", chip.lines.size())});
        for (const GpioLine& line : chip.lines)
            if (line.used || !line.name.empty())
                rows.push_back(
                    {fmt::format("{:>9}", line.offset), line.name, line.output ? "output" : "input",
                     line.used ? fmt::format("held by \"{}\"", line.holder_name()) : ""});
    }
    for (const Error& error : gpio.unreadable)
        rows.push_back({error.what()});
    return listing("\nGPIO chips", rows);
}

} // namespace

Inventory::Inventory(const TreeView& view)
    : unbound(view.tree ? missing_driver(*view.tree) : std::nullopt) {
    for (const Card& card : cards)
        states[card.name] = read_card_state(card);
}

void to_json(Json& json, const Inventory& inventory) {
    for (const char* key : {"cards", "gpio_chips", "pwm_chips", "backlights"})
        json[key] = Json::array();
    for (const Card& card : inventory.cards) {
        Json connectors = Json::array();
        for (const Connector& connector : card.connectors)
            connectors.push_back({{"name", connector.name},
                                  {"status", connector.status},
                                  {"enabled", connector.enabled},
                                  {"mode_names", mode_names(inventory, card, connector)},
                                  {"modes", timings_of(inventory, card, connector)}});
        json["cards"].push_back({{"name", card.name},
                                 {"driver", card.driver},
                                 {"device", card.device},
                                 {"fbdev", card.fbdev},
                                 {"holders", card_holders(card)},
                                 {"connectors", connectors}});
    }
    if (inventory.unbound)
        json["missing_driver"] = inventory.unbound->what();
    for (const GpioChip& chip : inventory.gpio.chips) {
        Json lines = Json::array();
        for (const GpioLine& line : chip.lines)
            if (line.used || !line.name.empty())
                lines.push_back({{"offset", line.offset},
                                 {"name", line.name},
                                 {"output", line.output},
                                 {"holder", line.used ? Json(line.holder_name()) : Json()}});
        json["gpio_chips"].push_back({{"name", chip.name()},
                                      {"label", chip.label},
                                      {"size", chip.lines.size()},
                                      {"lines", lines}});
    }
    for (const Error& error : inventory.gpio.unreadable)
        json["gpio_chips"].push_back({{"error", error.what()}});
    for (const PwmChip& chip : inventory.pwm) {
        Json holders = Json::object();
        for (const auto& [channel, holder] : chip.holders)
            holders[std::to_string(channel)] = holder;
        json["pwm_chips"].push_back({{"name", chip.name()},
                                     {"device", chip.device},
                                     {"channels", chip.channels},
                                     {"holders", holders}});
    }
    for (const BacklightDevice& device : inventory.backlights)
        json["backlights"].push_back({{"name", device.name()},
                                      {"brightness", device.brightness},
                                      {"max_brightness", device.max_brightness},
                                      {"scale", device.scale}});
}

std::string describe_inventory(const Inventory& inventory) {
    std::string text = card_listing(inventory) + gpio_listing(inventory.gpio);

    std::vector<Strings> rows;
    for (const PwmChip& chip : inventory.pwm) {
        rows.push_back(
            {chip.name(), chip.device, fmt::format("channels 0 to {}", chip.channels - 1)});
        for (const auto& [channel, holder] : chip.holders)
            rows.push_back(
                {fmt::format("{:>8}", channel), "", fmt::format("held by \"{}\"", holder)});
    }
    text += listing("\nPWM chips", rows);

    rows.clear();
    for (const BacklightDevice& device : inventory.backlights)
        rows.push_back({device.name(),
                        fmt::format("at {} of {}", device.brightness, device.max_brightness),
                        device.scale + " scale"});
    return text + listing("\nBacklight devices", rows);
}

} // namespace panelctl
