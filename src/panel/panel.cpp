#include "panel/panel.hpp"

#include "base/file.hpp"

namespace panelctl {
namespace {

bool overlap(const Strings& a, const Strings& b) {
    return std::find_first_of(a.begin(), a.end(), b.begin(), b.end()) != a.end();
}

Range after_ramp(const Range& wait, const Range& ramp, std::optional<double> measured) {
    return {.min = wait.min.value_or(0) + measured.value_or(ramp.max.value_or(0)), .max = wait.max};
}

} // namespace

int bits_of_mapping(std::string_view mapping) {
    return mapping == "jeida-18" ? 6 : 8;
}

std::string_view Link::usual_mapping() const {
    if (!mappings.empty())
        return mappings.front();
    return bits == 6 ? "jeida-18" : "vesa-24";
}

std::string_view name_of(Link::Type type) {
    return link_types.at(static_cast<std::size_t>(type));
}

std::optional<Link::Type> link_of_connector(std::string_view name) {
    const std::string type = lower(name.substr(0, name.find_first_of("-0123456789")));
    for (const Link::Type link : {Link::Type::lvds, Link::Type::dsi, Link::Type::edp})
        if (type == name_of(link))
            return link;
    return type == "dpi" ? std::optional(Link::Type::parallel) : std::nullopt;
}

std::string Link::describe() const {
    constexpr std::array names{"LVDS", "parallel RGB", "DSI", "eDP"};
    return fmt::format("{}-bit {}{}", 3 * bits, names.at(static_cast<std::size_t>(type)),
                       channels == 2 ? ", two channels" : "");
}

Range Power::after_rise(const Range& wait_ms, std::optional<double> measured) const {
    return after_ramp(wait_ms, vdd_rise_ms, measured);
}

Range Power::off_time(std::optional<double> measured) const {
    return after_ramp(vdd_off_ms, vdd_fall_ms, measured);
}

std::optional<double> Power::longest_without_signal_ms() const {
    return signal_to_vdd_off_ms.max ? signal_to_vdd_off_ms.max : vdd_to_signal_ms.max;
}

std::string Power::symbol(std::string_view key) const {
    const std::string* found = find_value(symbols, key);
    return found ? *found : "";
}

std::string interval_label(std::string_view key, const std::string& symbol) {
    Strings words;
    for (const std::string_view word : split(key, '_'))
        if (word != "ms")
            words.emplace_back(word == "vdd" ? "VDD" : word);
    return (symbol.empty() ? "" : symbol + ", ") + join(words, " ");
}

bool Strap::level_for(const Strings& conditions) const {
    return overlap(when, conditions) == level;
}

bool Strap::selects_mapping() const {
    return overlap(when, lvds_mappings);
}

std::string strap_part(const std::string& name) {
    const bool taken = name == "panel_enable" || name == "spi" || name.starts_with("spi.");
    return taken ? "straps." + name : name;
}

std::string Panel::operand() const {
    return is_present(origin) ? origin : name;
}

Timing Panel::kms_timing() const {
    Timing result = timing;
    AxisTable& h = result.h;
    h.active = width();
    for (Range* row :
         {&result.clock_mhz, &h.total, &h.front_porch, &h.sync, &h.back_porch, &h.start})
        *row = row->times(link.channels);
    return result;
}

} // namespace panelctl
