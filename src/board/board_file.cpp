#include "board/wiring.hpp"

#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

std::optional<LineWiring> read_line(const Table& table, std::string_view key) {
    if (!table.has(key))
        return std::nullopt;
    LineWiring wiring;
    if (table.has_table(key)) {
        const Table entry = table.table(key);
        entry.allow({"line", "active_low", "open_drain"});
        wiring = {entry.required("line", entry.text("line")),
                  entry.flag("active_low").value_or(false), entry.flag("open_drain")};
    } else {
        wiring.line = *table.text(key);
    }
    if (wiring.line.empty())
        throw table.error(key, "is empty. Leave it out if it is not wired.");
    return wiring;
}

Wiring::Display read_display(const Table& table) {
    table.allow(
        {"device", "connector", "pixel_format", "mapping", "mirror_x", "mirror_y", "rotation"});
    return {table.name("device").value_or(""),
            table.name("connector").value_or(""),
            table.choice("pixel_format", {"xrgb8888", "rgb565"}).value_or(""),
            table.choice("mapping", lvds_mappings).value_or(""),
            table.flag("mirror_x").value_or(false),
            table.flag("mirror_y").value_or(false),
            read_rotation(table)};
}

Wiring::Power read_power(const Table& table) {
    table.allow({"vdd", "transmitter", "vdd_rise_ms", "vdd_fall_ms", "when_blanked", "enable"});
    return {read_line(table, "vdd"),
            read_line(table, "transmitter"),
            table.number("vdd_rise_ms", delay_bounds),
            table.number("vdd_fall_ms", delay_bounds),
            table.choice("when_blanked", {"dark", "off"}).value_or(""),
            read_line(table, "enable")};
}

Wiring::Backlight read_backlight(const Table& table) {
    table.allow({"blen", "supply", "pwm", "device", "frequency_hz", "inverted", "brightness"});
    Wiring::Backlight backlight{read_line(table, "blen"), read_line(table, "supply")};
    if (const auto pwm = table.text("pwm")) {
        backlight.pwm = PwmWiring::parse(*pwm);
        if (!backlight.pwm)
            throw table.error("pwm", "must be CHIP:CHANNEL, such as \"2080000.pwm:0\"");
    }
    backlight.device = table.text("device").value_or("");
    if (backlight.pwm && !backlight.device.empty())
        throw table.error("device", "and backlight.pwm both dim the backlight. Keep one.");
    backlight.frequency_hz = table.number("frequency_hz", pwm_bounds);
    backlight.inverted = table.flag("inverted").value_or(false);
    if (backlight.inverted && !backlight.device.empty())
        throw table.error("inverted",
                          "cannot go with backlight.device, whose polarity the device tree sets");
    backlight.brightness = table.number("brightness", {0, 100, "%"}).value_or(backlight.brightness);
    return backlight;
}

Wiring::SpiBus read_bus(const Table& table) {
    table.allow({"device", "sck", "mosi", "cs", "dc"});
    Wiring::SpiBus bus{table.text("device").value_or(""), read_line(table, "sck"),
                       read_line(table, "mosi"), read_line(table, "cs"), read_line(table, "dc")};
    for (const char* key : {"sck", "mosi", "cs"}) {
        if (table.has(key) && !bus.device.empty())
            throw table.error(key, "and spi.device both drive the bus. Keep one.");
        if (!table.has(key) && bus.device.empty() && !table.keys().empty())
            throw table.error(key, "is missing. Give sck, mosi and cs, or else a device.");
    }
    return bus;
}

std::map<std::string, LineWiring> read_named_lines(const Table& file, std::string_view key,
                                                   std::size_t most) {
    const Table table = file.table(key);
    if (table.keys().size() > most)
        throw file.error(key, fmt::format("has more than {} entries", most));
    std::map<std::string, LineWiring> lines;
    for (const std::string& name : table.keys())
        lines[name] = *read_line(table, name);
    return lines;
}

} // namespace

Wiring parse_board_file(std::string_view text, const std::string& origin) {
    const Table file = Table::parse(text, origin);
    file.require_format(board_format);
    Wiring wiring{origin};
    file.read_all({
        [&] {
            file.allow({"format", "display", "power", "backlight", "spi", "straps", "lines"});
        },
        [&] { wiring.display = read_display(file.table("display")); },
        [&] { wiring.power = read_power(file.table("power")); },
        [&] { wiring.backlight = read_backlight(file.table("backlight")); },
        [&] { wiring.spi = read_bus(file.table("spi")); },
        [&] { wiring.straps = read_named_lines(file, "straps", limits::straps); },
        [&] { wiring.lines = read_named_lines(file, "lines", limits::named_lines); },
    });
    return wiring;
}

Wiring read_board_file(const Path& path) {
    return parse_board_file(read_text(path, limits::settings_bytes), display_name(path));
}

} // namespace panelctl
