#pragma once

#include "panel/range.hpp"

#include <cstdint>

namespace panelctl {

using Payload = std::vector<std::uint8_t>;

/// How a panel receives commands. panelctl never reads from the panel.
struct Spi {
    /// With 9, each byte goes after a bit that is 0 for a command's first byte. With 8, a D/C line
    /// may say the same. Longer words take their bytes in order, the most significant first.
    int bits = 9;
    int mode = 0;
    double max_khz = 1000;
    bool select_each_word = false; ///< Otherwise chip select is held for a whole command.

    bool clock_idles_high() const { return (mode & 2) != 0; }
    bool samples_on_second_edge() const { return (mode & 1) != 0; }

    /// From hexadecimal text such as "B2 0C 0C". Throws bad input unless it fills whole words.
    Payload parse(std::string_view text) const;

    std::vector<std::uint32_t> words(std::span<const std::uint8_t> send) const;

    bool operator==(const Spi&) const = default;
};

/// "B2 0C 0C", with "..." for all after the first `most`.
std::string hex_bytes(std::span<const std::uint8_t> bytes, std::size_t most = SIZE_MAX);

struct Step {
    enum class Kind { on, off, high, low, send, wait };

    Kind kind;
    std::string name; ///< A supply, "signal" or "light" for on and off; a pin for high and low.
    Payload bytes;
    Range wait_ms;
    int wait_frames = 0;
    std::string symbol; ///< The datasheet's name for the wait.
    int line = 0;       ///< In the panel file.

    bool raises() const { return kind == Kind::on || kind == Kind::high; }
    bool lowers() const { return kind == Kind::off || kind == Kind::low; }
    bool is_pin() const { return kind == Kind::high || kind == Kind::low; }
    bool is(Kind wanted, std::string_view part) const { return kind == wanted && name == part; }

    /// "avdd on", "send B2 0C 0C", "wait 15 to 50 ms". A longer command ends in "...".
    std::string describe(std::size_t most_bytes = 6) const;

    bool operator==(const Step& other) const; ///< Ignores `line`.
};

using Steps = std::vector<Step>;

/// A panel's own power sequence. read_sequence() lists the rules that it obeys.
struct Sequence {
    Steps up;
    Steps down;

    bool empty() const { return up.empty(); }
    bool sends() const;

    /// The supplies and pins that a board file wires under [lines], in order of first use.
    Strings lines() const;
    bool has_pin(std::string_view name) const;

    bool operator==(const Sequence&) const = default;
};

struct Panel;

/// The panel's own sequence, or the one that its [power] delays describe.
Sequence sequence_of(const Panel& panel);

/// A phrase for each kind of step that is not VDD, the video signal, the backlight or a wait.
Strings steps_beyond_short_form(const Panel& panel);

} // namespace panelctl
