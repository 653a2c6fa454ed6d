// Rockchip's panel-simple.c powers up and down in this order. Its delays are in capitals.
//
//   up:   supply, enable line, PREPARE, reset asserted, RESET, released, INIT, commands, signal,
//         ENABLE, light
//   down: light, DISABLE, signal, commands, reset asserted, enable line, supply, UNPREPARE

#include "formats/import/trees.hpp"

#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

struct Record {
    int type;
    int delay_ms; ///< Afterwards.
    Payload payload;
};

std::vector<Record> records_of(const TreeProperty& property) {
    // This property holds bytes, so its size need not be a multiple of four.
    if (!property.fault.empty() && !has_part(property.fault, "32-bit"))
        throw bad_input("{}", property.fault);
    if (property.bytes.size() > limits::command_bytes)
        throw bad_input("is longer than the limit of {} KiB", limits::command_bytes >> 10);
    const Payload bytes(property.bytes.begin(), property.bytes.end());
    std::vector<Record> records;
    for (std::span rest(bytes); !rest.empty(); rest = rest.subspan(3 + rest[2])) {
        if (rest.size() < 4 || rest[2] == 0 || rest[2] > rest.size() - 3)
            throw bad_input("is damaged: record {} is not a type, a delay, a length and that many "
                            "bytes",
                            records.size() + 1);
        const auto payload = rest.subspan(3, rest[2]);
        records.push_back({rest[0], rest[1], {payload.begin(), payload.end()}});
    }
    return records;
}

/// Type 0 is commands and any other is data. A send is a command with the data after it.
void add_sends(const std::vector<Record>& records, bool one_word_each, StepList& list) {
    Payload send;
    const auto flush = [&] {
        if (!send.empty())
            list.add({.kind = Step::Kind::send, .bytes = std::exchange(send, {})});
    };
    for (const Record& record : records) {
        const Payload& all = record.payload;
        for (const std::uint8_t word :
             one_word_each ? Payload{all[all.size() == 2 ? 1 : 0]} : all) {
            if (record.type == 0)
                flush();
            else if (send.empty() || send.size() == limits::send_bytes)
                throw bad_input("has data in record {} that no send step can hold. A step is a "
                                "command and up to {} bytes, without a delay",
                                &record - records.data() + 1, limits::send_bytes - 1);
            send.push_back(word);
        }
        if (record.delay_ms > 0)
            flush();
        list.wait(record.delay_ms);
    }
    flush();
}

struct VendorNode {
    const TreeNode& panel;
    Values& values;
    SourceTiming& timing;

    void read() {
        using Kind = Step::Kind;
        const std::optional<bool> enable_low = active_low("enable-gpios", false);
        const std::optional<bool> reset_low = active_low("reset-gpios", true);
        // Pins start low, so an active-low enable line would never get a step as a pin.
        if (enable_low == true)
            timing.warnings.emplace_back("enable-gpios is active low, so it is written as the "
                                         "supply \"enable\": wire it with active_low = true");
        StepList& up = timing.up;
        up.add({Kind::on, "vdd"});
        if (enable_low)
            up.add({*enable_low ? Kind::on : Kind::high, "enable"});
        if (reset_low == false) {
            up.wait(delay("prepare"));
            up.add({Kind::high, "reset"});
            up.wait(delay("reset"));
            up.add({Kind::low, "reset"});
        } else {
            up.wait(std::min(delay("prepare") + delay("reset"), limits::delay_ms));
            if (reset_low)
                up.add({Kind::high, "reset"});
        }
        up.wait(delay("init"));
        add_commands("panel-init-sequence", up);
        up.add({Kind::on, "signal"});
        add_backlight_delay("enable", Power().signal_to_backlight_ms, up);
        up.add({Kind::on, "light"});

        StepList& down = timing.down;
        down.add({Kind::off, "light"});
        add_backlight_delay("disable", Power().backlight_to_signal_off_ms, down);
        down.add({Kind::off, "signal"});
        add_commands("panel-exit-sequence", down);
        if (reset_low == true)
            down.add({Kind::low, "reset"});
        else if (reset_low)
            down.comment("The driver sets reset high here. It stays low, because VDD goes off.");
        if (enable_low)
            down.add({*enable_low ? Kind::off : Kind::low, "enable"});
        down.add({Kind::off, "vdd"});
        timing.set_delay("vdd_off_ms", delay("unprepare"));
    }

    double delay(std::string_view name) {
        const std::string property = fmt::format("{}-delay-ms", name);
        const double milliseconds = values.extra(property);
        const auto objection = delay_bounds.objection(milliseconds);
        if (objection)
            timing.warnings.push_back(fmt::format("left out {}: {}", property, *objection));
        return objection ? 0 : milliseconds;
    }

    void add_backlight_delay(std::string_view name, const Range& cautious, StepList& list) {
        const double stated = delay(name);
        list.assumed = stated == 0;
        list.wait(stated > 0 ? stated : cautious.min.value_or(0));
    }

    /// None if there is no such line. Its flags are its last cell.
    std::optional<bool> active_low(const std::string& name, bool usual) {
        const TreeProperty* line = panel.find(name);
        if (!values.take(name))
            return std::nullopt;
        timing.wiring.push_back(name);
        if (line->fault.empty() && line->size() >= 3)
            return (line->cell(line->size() - 1) & 1) != 0;
        timing.warnings.push_back(fmt::format("{} {}, so it is assumed to be active {}", name,
                                              line->fault.empty() ? "has no flags" : line->fault,
                                              usual ? "low" : "high"));
        return usual;
    }

    /// The older driver bit-bangs SPI, and sends one word for each record.
    Spi spi_of(bool is_device) {
        Spi spi{.mode = 3, .max_khz = 50, .select_each_word = true};
        values.leave_to_board({"spi-sdi-gpios", "spi-scl-gpios", "spi-cs-gpios"});
        if (!is_device)
            return spi;
        spi.mode = (values.take("spi-cpol") ? 2 : 0) + (values.take("spi-cpha") ? 1 : 0);
        const double khz = values.extra("spi-max-frequency") / 1e3;
        spi.max_khz = khz > 0 ? std::clamp(khz, 1.0, 100'000.0) : 0;
        return spi;
    }

    /// Commands that panelctl does not send become comments, and their delays stay.
    void add_commands(const std::string& name, StepList& list) {
        if (!values.take(name))
            return;
        const bool is_device = panel.is_compatible("simple-panel-spi");
        const bool is_dsi = timing.link == Link::Type::dsi;
        const bool is_spi = !is_dsi && (values.is("rockchip,cmd-type", "spi") || is_device);
        try {
            const std::vector<Record> records = records_of(*panel.find(name));
            StepList longer = list;
            if (is_spi)
                add_sends(records, !is_device, longer);
            for (const Record& record : is_spi ? std::vector<Record>() : records) {
                longer.comment(fmt::format("{} type {:02X}: {}", is_dsi ? "DSI" : "Command of",
                                           record.type, hex_bytes(record.payload)));
                longer.wait(record.delay_ms);
            }
            if (longer.steps > limits::steps - 8) // Leaves room for the steps that follow.
                throw bad_input("has more steps than a sequence may have");
            list = std::move(longer);
            if (is_spi && !records.empty())
                timing.spi = spi_of(is_device);
            else if (!records.empty())
                timing.warnings.push_back(fmt::format("{} has {} that panelctl does not send, "
                                                      "since {}. They are comments in [sequence]",
                                                      name, counted(records.size(), "command"),
                                                      is_dsi ? "the kernel sends DSI commands"
                                                             : "the node does not say SPI"));
        } catch (const Error& error) {
            timing.warnings.push_back(fmt::format("left out {}, which {}", name, error.what()));
        }
    }
};

} // namespace

void read_vendor_sequence(const TreeNode& panel, Values& values, SourceTiming& timing) {
    const auto has_any = [&](std::initializer_list<const char*> names) {
        return std::ranges::any_of(names, [&](const char* name) { return values.has(name); });
    };
    // A mainline driver has an order of its own for its lines, which its node does not tell.
    const bool has_delays =
        has_any({"prepare-delay-ms", "enable-delay-ms", "disable-delay-ms", "unprepare-delay-ms"});
    if (has_any(
            {"reset-delay-ms", "init-delay-ms", "panel-init-sequence", "panel-exit-sequence"}) ||
        (has_delays && has_any({"reset-gpios", "enable-gpios"})) ||
        (panel.text("compatible").starts_with("simple-panel") && values.has("reset-gpios")))
        return VendorNode{panel, values, timing}.read();
    for (const auto& [name, key] : kernel_delays)
        timing.set_delay(key, values.extra(fmt::format("{}-delay-ms", name)));
}

} // namespace panelctl
