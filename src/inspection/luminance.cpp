#include "inspection/defect.hpp"

#include <numeric>

namespace panelctl {

std::array<Pixel, 5> luminance_points(const Panel& panel) {
    const auto at = [&](int across, int down) {
        return Pixel{panel.width() * across / 4, panel.height() * down / 4};
    };
    return {at(1, 1), at(3, 1), at(2, 2), at(1, 3), at(3, 3)};
}

Readings parse_readings(std::string_view text, std::string_view what) {
    constexpr std::size_t longest = 200;
    Readings readings{};
    // Commas come last, since they may be decimal ones.
    for (const char separator : {';', ' ', ','}) {
        auto pieces = split(text.substr(0, longest), separator);
        std::erase(pieces, std::string_view());
        if (pieces.size() != readings.size() || text.size() > longest)
            continue;
        for (std::size_t i = 0; i < readings.size(); ++i) {
            pieces[i].remove_suffix(pieces[i].ends_with(',') ? 1 : 0);
            readings[i] = parse_reading(pieces[i], what, luminance_bounds);
        }
        return readings;
    }
    throw bad_input(
        "{} needs five readings in cd/m2, with the centre as the third: 480,470,510,465,475", what);
}

std::string format_readings(const Readings& readings) {
    Strings texts;
    for (const double reading : readings) {
        // Three decimals would read back as ambiguous.
        const std::string text = fmt::format("{}", reading);
        texts.push_back(text.size() > 4 && text[text.size() - 4] == '.' ? text + '0' : text);
    }
    return join(texts, " ");
}

std::vector<Check> check_luminance(const LuminanceLimits& limits, const Readings& readings) {
    const double average = std::accumulate(readings.begin(), readings.end(), 0.0) / 5;
    const auto [least, greatest] = std::ranges::minmax_element(readings);
    return {{"cd_m2", limits.on_average ? "average brightness" : "brightness at the centre",
             limits.on_average ? average : readings[2], "cd/m2", limits.cd_m2},
            {"uniformity_percent", "uniformity", 100 * *least / *greatest, "%",
             limits.uniformity_percent}};
}

} // namespace panelctl
