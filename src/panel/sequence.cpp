#include "panel/sequence.hpp"

#include "base/limits.hpp"
#include "panel/panel.hpp"

namespace panelctl {
namespace {

std::ptrdiff_t count_sends(const Sequence& sequence) {
    return std::ranges::count(sequence.up, Step::Kind::send, &Step::kind) +
           std::ranges::count(sequence.down, Step::Kind::send, &Step::kind);
}

} // namespace

Payload Spi::parse(std::string_view text) const {
    const std::string spaced = replaced(lower(text), ",\t\n", ' ');
    Payload bytes;
    for (const std::string_view written : split(spaced, ' ')) {
        const auto more = from_hex(written.substr(written.starts_with("0x") ? 2 : 0));
        if (!more || written == "0x")
            throw bad_input("has \"{:.40}\", which is not pairs of hexadecimal digits", written);
        bytes.insert(bytes.end(), more->begin(), more->end());
    }
    if (bytes.empty() || bytes.size() > limits::send_bytes)
        throw bad_input("has {} bytes; a command has 1 to {}", bytes.size(), limits::send_bytes);
    if (bytes.size() % (bits / 8) != 0)
        throw bad_input("has {} bytes, which do not fill {}-bit words", bytes.size(), bits);
    return bytes;
}

std::vector<std::uint32_t> Spi::words(std::span<const std::uint8_t> send) const {
    const std::size_t size = bits / 8;
    std::vector<std::uint32_t> result(send.size() / size);
    for (std::size_t i = 0; i < send.size(); ++i)
        result[i / size] = result[i / size] << 8 | send[i] | (bits == 9 && i > 0 ? 0x100 : 0);
    return result;
}

std::string hex_bytes(std::span<const std::uint8_t> bytes, std::size_t most) {
    const Strings pairs = mapped(bytes.first(std::min(most, bytes.size())),
                                 [](int byte) { return fmt::format("{:02X}", byte); });
    return join(pairs, " ") + (bytes.size() > most ? " ..." : "");
}

std::string Step::describe(std::size_t most_bytes) const {
    constexpr std::array levels{"on", "off", "high", "low"};
    if (kind == Kind::send)
        return "send " + hex_bytes(bytes, most_bytes);
    if (kind != Kind::wait)
        return fmt::format("{} {}", name, levels.at(static_cast<std::size_t>(kind)));
    return "wait " + (wait_frames ? counted(wait_frames, "frame") : wait_ms.describe() + " ms");
}

bool Step::operator==(const Step& other) const {
    return is(other.kind, other.name) && bytes == other.bytes && wait_ms == other.wait_ms &&
           wait_frames == other.wait_frames && symbol == other.symbol;
}

bool Sequence::sends() const {
    return count_sends(*this) > 0;
}

Strings Sequence::lines() const {
    Strings names;
    for (const Steps* list : {&up, &down})
        for (const Step& step : *list)
            if (!contains({"", "vdd", "signal", "light"}, step.name))
                add_once(names, step.name);
    return names;
}

bool Sequence::has_pin(std::string_view name) const {
    const auto sets_it = [&](const Step& step) { return step.is_pin() && step.name == name; };
    return find_first(up, sets_it) || find_first(down, sets_it);
}

Sequence sequence_of(const Panel& panel) {
    if (!panel.sequence.empty())
        return panel.sequence;
    const Power& power = panel.power;
    const auto on = [](const char* name) { return Step{Step::Kind::on, name}; };
    const auto off = [](const char* name) { return Step{Step::Kind::off, name}; };
    const auto wait = [&](const char* key, const Range& limit) {
        return Step{.kind = Step::Kind::wait, .wait_ms = limit, .symbol = power.symbol(key)};
    };
    return {{on("vdd"), wait("vdd_to_signal_ms", power.vdd_to_signal_ms), on("signal"),
             wait("signal_to_backlight_ms", power.signal_to_backlight_ms), on("light")},
            {off("light"), wait("backlight_to_signal_off_ms", power.backlight_to_signal_off_ms),
             off("signal"), wait("signal_to_vdd_off_ms", power.signal_to_vdd_off_ms), off("vdd")}};
}

Strings steps_beyond_short_form(const Panel& panel) {
    Strings phrases;
    for (const std::string& name : panel.sequence.lines())
        phrases.push_back(fmt::format("the {} {} and its waits",
                                      panel.sequence.has_pin(name) ? "pin" : "supply", name));
    if (const auto sends = count_sends(panel.sequence))
        phrases.push_back(counted(sends, "command") + " over SPI");
    return phrases;
}

} // namespace panelctl
