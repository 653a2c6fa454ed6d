#include "bringup/inventory.hpp"

#include "board/linux/running_panels.hpp"

namespace panelctl {
namespace {

/// A monitor lists dozens of modes, the preferred one first.
constexpr std::size_t most_printed_modes = 4;

Strings mode_names(const Connector& connector) {
    return connector.timings.empty() ? connector.modes : mapped(connector.timings, &Mode::describe);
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
            for (const std::string& mode : first_few(mode_names(connector), most_printed_modes))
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
    std::ranges::for_each(cards, probe_card);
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
                                  {"mode_names", mode_names(connector)},
                                  {"modes", connector.timings}});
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
    std::vector<Strings> rows;
    for (const PwmChip& chip : inventory.pwm) {
        rows.push_back(
            {chip.name(), chip.device, fmt::format("channels 0 to {}", chip.channels - 1)});
        for (const auto& [channel, holder] : chip.holders)
            rows.push_back(
                {fmt::format("{:>8}", channel), "", fmt::format("held by \"{}\"", holder)});
    }
    const auto backlights = mapped(inventory.backlights, [](const BacklightDevice& device) {
        return Strings{device.name(),
                       fmt::format("at {} of {}", device.brightness, device.max_brightness),
                       device.scale + " scale"};
    });
    return card_listing(inventory) + gpio_listing(inventory.gpio) + listing("\nPWM chips", rows) +
           listing("\nBacklight devices", backlights);
}

} // namespace panelctl
