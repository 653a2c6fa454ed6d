// The vendor's panel-simple.c goes up and down so, with its delays in capitals:
//
//   up:   supply, enable line, PREPARE, reset asserted, RESET, released, INIT, commands, signal,
//         ENABLE, light
//   down: light, DISABLE, signal, commands, reset asserted, enable line, supply, UNPREPARE

#include "formats/import/vendor_sequence.hpp"

#include "base/limits.hpp"
#include "panel/panel_file.hpp"

#include <algorithm>

namespace panelctl {
namespace {

/// One list's lines, as a panel file has them.
class StepList {
public:
    void add(std::string_view verb, std::string_view what) {
        add_step(fmt::format("{} = \"{}\"", verb, what));
    }

    void wait(double milliseconds) {
        if (milliseconds > 0)
            add_step("wait_ms = " + format_number(milliseconds));
    }

    void comment(std::string_view text) { lines_.push_back(fmt::format("# {}", text)); }

    void append(const StepList& other) {
        lines_.insert(lines_.end(), other.lines_.begin(), other.lines_.end());
        steps_ += other.steps_;
    }

    std::size_t steps() const { return steps_; }
    const Strings& lines() const { return lines_; }

private:
    void add_step(std::string_view text) {
        lines_.push_back(fmt::format("{{ {} }},", text));
        ++steps_;
    }

    Strings lines_;
    std::size_t steps_ = 0;
};

struct Record {
    int type;
    int delay_ms; ///< Afterwards.
    Payload payload;
};

std::vector<Record> records_of(const TreeProperty& property) {
    // Bytes that are no multiple of four are a fault only to those who want cells.
    if (!property.fault.empty() && property.fault.find("32-bit") == std::string::npos)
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
StepList spi_steps(const std::vector<Record>& records, bool one_word_each) {
    StepList list;
    Payload send;
    const auto flush = [&] {
        if (!send.empty())
            list.add("send", hex_bytes(std::exchange(send, {})));
    };
    for (const Record& record : records) {
        const Payload& all = record.payload;
        for (const std::uint8_t word :
             one_word_each ? Payload{all[all.size() == 2 ? 1 : 0]} : all) {
            if (record.type == 0)
                flush();
            else if (send.empty() || send.size() == limits::send_bytes)
                throw bad_input("has data in record {} that no send can hold: a send is a command "
                                "and up to {} bytes, with no wait among them",
                                &record - records.data() + 1, limits::send_bytes - 1);
            send.push_back(word);
        }
        if (record.delay_ms > 0)
            flush();
        list.wait(record.delay_ms);
    }
    flush();
    return list;
}

/// Commands that are not ours to send are kept as comments. Their waits still pass.
StepList commented_steps(const std::vector<Record>& records, std::string_view bus) {
    StepList list;
    for (const Record& record : records) {
        list.comment(
            fmt::format("{} type {:02X}: {}", bus, record.type, hex_bytes(record.payload)));
        list.wait(record.delay_ms);
    }
    return list;
}

class VendorNode {
public:
    VendorNode(const TreeNode& panel, Values& values, SourceTiming& timing)
        : panel_(panel), values_(values), timing_(timing) {}

    void read() {
        const std::optional<bool> enable_low = active_low("enable-gpios", false);
        const std::optional<bool> reset_low = active_low("reset-gpios", true);
        // A pin is low without power, so one that is only ever low would have no step.
        if (enable_low == true)
            timing_.warnings.emplace_back("enable-gpios is active low, so it is written as the "
                                          "supply \"enable\": wire it with active_low = true");
        StepList up;
        up.add("on", "vdd");
        if (enable_low)
            up.add(*enable_low ? "on" : "high", "enable");
        if (reset_low == false) {
            up.wait(delay("prepare"));
            up.add("high", "reset");
            up.wait(delay("reset"));
            up.add("low", "reset");
        } else {
            up.wait(std::min(delay("prepare") + delay("reset"), limits::delay_ms));
            if (reset_low)
                up.add("high", "reset");
        }
        up.wait(delay("init"));
        up.append(commands("panel-init-sequence"));
        up.add("on", "signal");
        up.wait(light_delay("enable", "up", Power().signal_to_backlight_ms));
        up.add("on", "light");

        StepList down;
        down.add("off", "light");
        down.wait(light_delay("disable", "down", Power().backlight_to_signal_off_ms));
        down.add("off", "signal");
        down.append(commands("panel-exit-sequence"));
        if (reset_low == true)
            down.add("low", "reset");
        else if (reset_low)
            down.comment("The driver leaves reset high from here, without power. It stays low.");
        if (enable_low)
            down.add(*enable_low ? "off" : "low", "enable");
        down.add("off", "vdd");

        timing_.up = up.lines();
        timing_.down = down.lines();
        timing_.set_delay("vdd_off_ms", delay("unprepare"));
    }

private:
    double delay(std::string_view name) {
        const std::string property = fmt::format("{}-delay-ms", name);
        const double milliseconds = values_.extra(property);
        const auto objection = delay_bounds.objection(milliseconds);
        if (objection)
            timing_.warnings.push_back(fmt::format("left out {}: {}", property, *objection));
        return objection ? 0 : milliseconds;
    }

    /// As in the short form, one that the source lacks gets a cautious value.
    double light_delay(std::string_view name, const char* list, const Range& usual) {
        const double stated = delay(name);
        if (stated == 0)
            timing_.assumed_lists.emplace_back(list);
        return stated > 0 ? stated : usual.min.value_or(0);
    }

    /// None if there is no such line. Its flags are its last cell.
    std::optional<bool> active_low(const std::string& name, bool usual) {
        const TreeProperty* line = panel_.find(name);
        if (!values_.take(name))
            return std::nullopt;
        timing_.wiring.push_back(name);
        if (line->fault.empty() && line->size() >= 3)
            return (line->cell(line->size() - 1) & 1) != 0;
        timing_.warnings.push_back(fmt::format("{} {}, so it is assumed to be active {}", name,
                                               line->fault.empty() ? "has no flags" : line->fault,
                                               usual ? "low" : "high"));
        return usual;
    }

    /// The older driver bangs bits by itself, and sends one word for each record.
    Spi spi_of(bool is_device) {
        Spi spi{.mode = 3, .max_khz = 50, .select_each_word = true};
        values_.leave_to_board({"spi-sdi-gpios", "spi-scl-gpios", "spi-cs-gpios"});
        if (!is_device)
            return spi;
        spi.mode = (values_.take("spi-cpol") ? 2 : 0) + (values_.take("spi-cpha") ? 1 : 0);
        const double khz = values_.extra("spi-max-frequency") / 1e3;
        spi.max_khz = khz > 0 ? std::clamp(khz, 1.0, 100'000.0) : 0;
        return spi;
    }

    StepList commands(const std::string& name) {
        if (!values_.take(name))
            return {};
        const bool is_device = panel_.is_compatible("simple-panel-spi");
        const bool is_dsi = timing_.link == Link::Type::dsi;
        const bool is_spi = !is_dsi && (values_.is("rockchip,cmd-type", "spi") || is_device);
        try {
            const std::vector<Record> records = records_of(*panel_.find(name));
            StepList list = is_spi ? spi_steps(records, !is_device)
                                   : commented_steps(records, is_dsi ? "DSI" : "Command of");
            if (list.steps() > limits::steps - 16) // Room for the rest.
                throw bad_input("has more steps than a list may have");
            if (is_spi && !records.empty())
                timing_.spi = spi_of(is_device);
            else if (!records.empty())
                timing_.warnings.push_back(fmt::format(
                    "{} has {} command{} that panelctl does not send, since {}. They are comments "
                    "in [sequence]",
                    name, records.size(), records.size() == 1 ? "" : "s",
                    is_dsi ? "DSI's are the kernel's to send" : "the node does not say SPI"));
            return list;
        } catch (const Error& error) {
            timing_.warnings.push_back(fmt::format("left out {}, which {}", name, error.what()));
            return {};
        }
    }

    const TreeNode& panel_;
    Values& values_;
    SourceTiming& timing_;
};

} // namespace

void read_vendor_sequence(const TreeNode& panel, Values& values, SourceTiming& timing) {
    const auto has_any = [&](std::initializer_list<const char*> names) {
        return std::any_of(names.begin(), names.end(),
                           [&](const char* name) { return values.has(name); });
    };
    // A mainline driver has an order of its own for its lines, which its node does not tell.
    const bool has_delays =
        has_any({"prepare-delay-ms", "enable-delay-ms", "disable-delay-ms", "unprepare-delay-ms"});
    if (has_any(
            {"reset-delay-ms", "init-delay-ms", "panel-init-sequence", "panel-exit-sequence"}) ||
        (has_delays && has_any({"reset-gpios", "enable-gpios"})) ||
        (panel.text("compatible").starts_with("simple-panel") && values.has("reset-gpios")))
        return VendorNode(panel, values, timing).read();
    for (const auto& [name, key] : kernel_delays)
        timing.set_delay(key, values.extra(fmt::format("{}-delay-ms", name)));
}

} // namespace panelctl
