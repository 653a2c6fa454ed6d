#include "panel/json.hpp"

#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

void write_axis(Json& json, const std::string& prefix, const Axis& axis) {
    json[prefix + "display"] = axis.active;
    json[prefix + "sync_start"] = axis.sync_start();
    json[prefix + "sync_end"] = axis.sync_end();
    json[prefix + "total"] = axis.total();
}

Axis read_axis(const Json& json, const std::string& prefix) {
    Bounds rising{1, limits::total_pixels};
    const auto next = [&](const char* key) {
        rising.least = std::floor(read_number(json, prefix + key, rising));
        return static_cast<int>(rising.least);
    };
    const int active = next("display");
    const int sync_start = next("sync_start");
    const int sync_end = next("sync_end");
    return Axis::from_positions(active, sync_start, sync_end, next("total"),
                                json.at(prefix + "sync") == "+");
}

} // namespace

double read_number(const Json& json, const std::string& key, const Bounds& bounds) {
    const double value = json.at(key).get<double>();
    if (const auto objection = bounds.objection(value))
        throw bad_input("{}: {}", key, *objection);
    return value;
}

double rounded(double value, int decimals) {
    const double scale = std::pow(10, decimals);
    return std::round(value * scale) / scale;
}

void to_json(Json& json, const Range& range) {
    json = Json::object();
    for (const auto& [key, value] :
         {std::pair{"min", range.min}, {"typ", range.typ}, {"max", range.max}})
        if (value)
            json[key] = *value;
}

void to_json(Json& json, const Check& check) {
    json = {{"key", check.key},   {"label", check.label}, {"value", rounded(check.value)},
            {"unit", check.unit}, {"range", check.range}, {"ok", check.ok()}};
}

void to_json(Json& json, const Mode& mode) {
    json = {{"clock_khz", mode.clock_khz}};
    write_axis(json, "h", mode.h);
    write_axis(json, "v", mode.v);
    json["refresh_hz"] = rounded(mode.refresh_hz());
    json["hsync"] = mode.h.sync_high ? "+" : "-";
    json["vsync"] = mode.v.sync_high ? "+" : "-";
}

void from_json(const Json& json, Mode& mode) {
    constexpr Bounds khz{clock_bounds.least * 1e3, clock_bounds.most * 1e3};
    mode = {static_cast<int>(read_number(json, "clock_khz", khz)), read_axis(json, "h"),
            read_axis(json, "v")};
}

} // namespace panelctl
