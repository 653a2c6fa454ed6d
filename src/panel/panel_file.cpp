#include "panel/panel_file.hpp"

#include "base/file.hpp"
#include "panel/solver.hpp"

namespace panelctl {
namespace {

constexpr Bounds percent_bounds{0, 100, "%"};

void read_top_level(const Table& file, Panel& panel) {
    file.allow({"format", "model", "vendor", "datasheet", "notes", "glass", "link", "timing",
                "power", "sequence", "spi", "backlight", "straps", "inspection"});
    panel.model = file.required("model", file.text("model"));
    panel.vendor = file.text("vendor").value_or("");
    panel.datasheet = file.text("datasheet").value_or("");
    panel.notes = file.texts("notes");
}

void read_glass(const Table& file, Panel& panel) {
    const Table table = open_section(
        file, "glass", {"width_mm", "height_mm", "dot_order", "rotation"}, {"dot_order"}, panel);
    constexpr Bounds size{1, 5000, "mm"};
    panel.glass = {table.number("width_mm", size), table.number("height_mm", size),
                   table.choice("dot_order", {"rgb", "bgr"}).value_or("rgb"), read_rotation(table)};
}

void read_link(const Table& file, Panel& panel) {
    const Table table =
        open_section(file, "link",
                     {"type", "channels", "bits", "mappings", "hsync", "vsync", "de", "samples_on"},
                     {"type", "bits", "hsync", "vsync", "de", "samples_on"}, panel);
    const Strings levels{"low", "high"};
    Link& link = panel.link;
    const std::string type = table.choice("type", link_types).value_or("lvds");
    link.type = static_cast<Link::Type>(std::ranges::find(link_types, type) - link_types.begin());
    link.channels = table.integer("channels", {1, 2}).value_or(link.channels);
    link.bits = table.integer("bits", {6, 8}).value_or(link.bits);
    if (link.bits == 7)
        throw table.error("bits", "must be 6 or 8");
    link.mappings = table.choices("mappings", lvds_mappings);
    if (link.type != Link::Type::lvds && !link.mappings.empty())
        throw table.error("mappings", "is for LVDS links only");
    // The mapping fixes the depth, and every output must agree on it.
    if (const int bits = bits_of_mapping(link.usual_mapping()); bits != link.bits) {
        const std::string conflict =
            fmt::format("is {}, but {} carries {} bits per colour. The mapping is used.", link.bits,
                        link.usual_mapping(), bits);
        if (table.has("bits"))
            warn("{}", table.error("bits", conflict).what());
        link.bits = bits;
    }
    link.hsync_high = table.choice("hsync", levels) == "high";
    link.vsync_high = table.choice("vsync", levels) == "high";
    link.de_high = table.choice("de", levels) != "low";
    link.samples_on_rising_edge = table.choice("samples_on", {"falling", "rising"}) == "rising";
}

AxisTable read_axis(const Table& table, const std::string& prefix, int channels) {
    const std::string active_key = prefix + "active";
    const int most_active = limits::active_pixels / channels;
    AxisTable axis;
    axis.active = table.required(active_key, table.integer(active_key, {16, 1.0 * most_active}));
    for (const auto& [name, member] : axis_rows) {
        const std::string key = prefix + std::string(name);
        const Range& range = axis.*member = read_range(table, key, count_bounds);
        for (const auto& count : {range.min, range.typ, range.max})
            if (count && *count != std::floor(*count))
                throw table.error(key, "must be a whole number");
    }
    try {
        if (typical_axis(axis).total() * channels > limits::total_pixels)
            throw bad_input("comes to more than the {} that KMS can hold", limits::total_pixels);
    } catch (const Error& error) {
        throw table.error(prefix + "total", error.what());
    }
    return axis;
}

void read_timing(const Table& file, Panel& panel) {
    Strings keys{"clock_mhz", "h_active", "v_active", "line_us", "line_khz", "refresh_hz"};
    for (const char* prefix : {"h_", "v_"})
        for (const auto& row : axis_rows)
            keys.push_back(prefix + std::string(row.key));
    const Table table = open_section(file, "timing", keys, {}, panel);

    Bounds channel_clock = clock_bounds;
    channel_clock.most /= panel.link.channels;
    Timing& timing = panel.timing;
    timing.clock_mhz = read_range(table, "clock_mhz", channel_clock);
    timing.h = read_axis(table, "h_", panel.link.channels);
    timing.v = read_axis(table, "v_", 1);
    timing.line_us = read_range(table, "line_us", {0.5, 2000, "us"});
    timing.line_khz = read_range(table, "line_khz", {0.5, 2000, "kHz"});
    timing.refresh_hz = read_range(table, "refresh_hz", refresh_bounds);
    if (!timing.clock_mhz.typ && !timing.refresh_hz.typ)
        throw table.error("clock_mhz", "needs a typical value, unless refresh_hz has one");
}

void read_power(const Table& file, Panel& panel) {
    const Strings delays = mapped(power_rows, [](const auto& row) { return std::string(row.key); });
    Strings keys = delays;
    keys.emplace_back("symbols");
    const Table table = open_section(file, "power", keys, delays, panel);

    for (const auto& [key, member] : power_rows) {
        if (!table.has(key))
            continue;
        // The sequence waits for the end of a ramp, and for the start of any other interval.
        const bool ramp = member == &Power::vdd_rise_ms || member == &Power::vdd_fall_ms;
        const Range& range = panel.power.*member = read_range(table, key, delay_bounds);
        if (!table.has_table(key) || !(ramp ? range.max : range.min))
            throw table.error(key, fmt::format("needs a limit, such as {{ {} = {} }}",
                                               ramp ? "max" : "min",
                                               format_number(range.typ.value_or(0))));
    }
    const Table symbols = table.table("symbols");
    symbols.allow(mapped(delays, [](const auto& key) { return key.substr(0, key.rfind("_ms")); }));
    for (const std::string& key : symbols.keys())
        panel.power.symbols[key + "_ms"] = *symbols.text(key);
}

void read_backlight(const Table& file, Panel& panel) {
    const Table table = open_section(
        file, "backlight",
        {"pwm_hz", "duty_percent", "min_on_us", "min_off_us", "uneven_below_percent", "enable"}, {},
        panel);
    constexpr Bounds pulse{0, 10'000, "us"};
    panel.backlight = {
        .pwm_hz = read_range(table, "pwm_hz", pwm_bounds),
        .duty_percent = read_range(table, "duty_percent", percent_bounds),
        .min_on_us = table.number("min_on_us", pulse).value_or(0),
        .min_off_us = table.number("min_off_us", pulse).value_or(0),
        .uneven_below_percent = table.number("uneven_below_percent", percent_bounds).value_or(0),
        .enable_open_drain = table.choice("enable", {"push-pull", "open-drain"}) == "open-drain",
    };
}

void read_straps(const Table& file, Panel& panel) {
    Strings conditions = lvds_mappings;
    append(conditions, {"mirror-x", "mirror-y"});
    const Table table = file.table("straps");
    const Strings names = table.keys();
    if (names.size() > limits::straps)
        throw file.error("straps", fmt::format("has more than {} entries", limits::straps));
    for (const std::string& name : names) {
        if (contains({"transmitter", "vdd", "signal", "backlight_supply", "pwm", "blen"}, name))
            throw table.error(name, "has the name of another signal");
        const Table strap = table.table(name);
        strap.allow({"high_for", "low_for"});
        const bool high = strap.has("high_for");
        if (high == strap.has("low_for"))
            throw table.error(name, "needs either high_for or low_for");
        panel.straps.push_back(
            {name, high, strap.choices(high ? "high_for" : "low_for", conditions)});
    }
}

} // namespace

Table open_section(const Table& file, const std::string& name, Strings keys,
                   const Strings& defaulted, Panel& panel) {
    Table table = file.table(name);
    keys.emplace_back("assumed");
    table.allow(keys);
    keys.pop_back();

    Strings assumed;
    if (!table.has_flag("assumed"))
        assumed = table.choices("assumed", keys);
    else if (*table.flag("assumed"))
        assumed = table.keys();
    for (const std::string& key : keys)
        if (contains(assumed, key) || (contains(defaulted, key) && !table.has(key)))
            panel.assumed.insert(fmt::format("{}.{}", name, key));
    return table;
}

std::optional<int> read_rotation(const Table& table) {
    const auto degrees = table.integer("rotation", {0, 270});
    if (degrees && *degrees % 90 != 0)
        throw table.error("rotation", "must be 0, 90, 180 or 270");
    return degrees;
}

Panel parse_panel(std::string text, const std::string& origin) {
    const Table file = Table::parse(text, origin);
    file.require_format(panel_format);

    Panel panel{.name = Path(origin).stem(), .origin = origin, .source = std::move(text)};
    file.read_all({
        [&] { read_top_level(file, panel); },
        [&] { read_glass(file, panel); },
        [&] { read_link(file, panel); },
        [&] { read_timing(file, panel); },
        [&] { read_power(file, panel); },
        [&] { read_backlight(file, panel); },
        [&] { read_straps(file, panel); },
        [&] { read_sequence(file, panel); },
        [&] { read_inspection(file, panel); },
    });
    return panel;
}

} // namespace panelctl
