#include "formats/export/toml_edit.hpp"

#include "panel/panel_file.hpp"
#include "panel/solver.hpp"

namespace panelctl {
namespace {

Table table_in(const std::string& text, std::string_view name) {
    return Table::parse(text, "").table(name);
}

/// `row` is what the file holds now. A new row goes after `neighbour`.
void set_typical(std::string& text, const std::string& key, Range row, double value,
                 std::string_view neighbour) {
    if (std::exchange(row.typ, value) == value)
        return;
    if (table_in(text, "timing").has_table(key))
        set_toml_value(text, "timing." + key + ".typ", format_number(value, 6), "min");
    else
        set_toml_value(text, "timing." + key, row.to_toml(), neighbour);
}

void set_axis(std::string& text, const std::string& prefix, const AxisTable& table, Axis axis,
              int channels) {
    const auto set = [&](const char* name, const Range& row, int count) {
        set_typical(text, prefix + name, row, 1.0 * count / channels, prefix + "active");
    };
    // Backwards, since each new row goes straight after the active size.
    set("back_porch", table.back_porch, axis.back_porch);
    set("sync", table.sync, axis.sync);
    set("front_porch", table.front_porch, axis.front_porch);
    if (table.start.typ)
        set("start", table.start, axis.sync + axis.back_porch);
    if (table.total.typ)
        set("total", table.total, axis.total());
}

bool same_counts(Axis a, const Axis& b) {
    a.sync_high = b.sync_high;
    return a == b;
}

void set_timing(std::string& text, const Panel& panel, const Mode& old, const Mode& mode) {
    const Timing& timing = panel.timing;
    const bool same_h = same_counts(old.h, mode.h);
    const bool same_v = same_counts(old.v, mode.v);
    if (same_h && same_v && old.clock_khz == mode.clock_khz)
        return;
    if (!same_h)
        set_axis(text, "h_", timing.h, mode.h, panel.link.channels);
    if (!same_v)
        set_axis(text, "v_", timing.v, mode.v, 1);
    set_typical(text, "clock_mhz", timing.clock_mhz, mode.clock_mhz() / panel.link.channels,
                "h_active");

    const auto set_rate = [&](const char* key, const Range& row, double before, double now) {
        if (row.typ && format_number(before) != format_number(now))
            set_typical(text, key, row, *to_number(format_number(now)), "");
    };
    set_rate("line_us", timing.line_us, old.line_us(), mode.line_us());
    set_rate("line_khz", timing.line_khz, old.line_khz(), mode.line_khz());
    set_rate("refresh_hz", timing.refresh_hz, old.refresh_hz(), mode.refresh_hz());
}

void set_polarity(std::string& text, const Panel& panel, const std::string& key, bool high) {
    const bool was_stated = table_in(text, "link").has(key);
    set_toml_value(text, "link." + key, high ? "\"high\"" : "\"low\"");
    if (was_stated)
        return;
    // Writing out a default must not turn it into a limit.
    const Table link = table_in(text, "link");
    Strings assumed;
    for (const std::string& name : link.keys())
        if (panel.assumed.contains("link." + name))
            assumed.push_back(toml_string(name));
    set_toml_value(text, "link.assumed", fmt::format("[{}]", join(assumed)), key);
}

} // namespace

std::string retimed_panel_file(const Panel& panel, const Mode& mode) {
    const auto refusal = [&](std::string_view cause) {
        return bad_input("cannot write {} into {}: {}", mode.describe(), panel.origin, cause);
    };
    if (mode.h.active != panel.width() || mode.v.active != panel.height())
        throw refusal(fmt::format("the panel has {}x{} pixels", panel.width(), panel.height()));
    if ((mode.h.front_porch | mode.h.sync | mode.h.back_porch) % panel.link.channels != 0)
        throw refusal("its table is for one of two channels, so horizontal counts must be even");

    const Mode old = typical_mode(panel);
    std::string text = panel.source;
    set_timing(text, panel, old, mode);
    if (mode.h.sync_high != old.h.sync_high)
        set_polarity(text, panel, "hsync", mode.h.sync_high);
    if (mode.v.sync_high != old.v.sync_high)
        set_polarity(text, panel, "vsync", mode.v.sync_high);

    try {
        if (typical_mode(parse_panel(text, "the result")) == mode)
            return text;
    } catch (const Error& error) {
        throw refusal(error.what());
    }
    throw refusal("the result gives another mode. Write each row of [timing] on one line.");
}

} // namespace panelctl
