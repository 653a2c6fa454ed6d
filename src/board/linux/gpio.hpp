#pragma once

#include "board/board.hpp"
#include "board/wiring.hpp"

#include <bitset>

namespace panelctl {

/// What other programs see as the holder of our lines.
constexpr const char* gpio_consumer = "panelctl";

struct GpioLine {
    unsigned offset = 0;
    std::string name;
    bool used = false;
    std::string holder; ///< May be empty though the line is used.
    bool output = false;

    std::string holder_name() const { return holder.empty() ? "kernel" : holder; }
};

struct GpioChip {
    Path node;
    std::string label;
    std::vector<GpioLine> lines;

    std::string name() const { return node.filename(); }
};

struct GpioChips {
    std::vector<GpioChip> chips;
    std::vector<Error> unreadable;
};

/// Reads every chip's list of lines, and claims none.
GpioChips list_gpio_chips();

/// A line that exists, and what it is for.
struct FoundLine {
    LineRole role;
    Path chip;
    std::string chip_label;
    GpioLine line;

    /// "LCD_VDD (gpiochip2:5)"
    std::string describe() const;
};

/// Throws unless `role` names exactly one line, and that one is free.
FoundLine find_line(const GpioChips& gpio, const LineRole& role);

/// Claims them in order. An output keeps its level. So does a line that reads as active, until it
/// is first set. Any other becomes an output, and inactive.
Lines claim_lines(std::span<const FoundLine> found);

// In gpiod_v1.cpp or gpiod_v2.cpp, whichever suits the libgpiod that we build with:

GpioChip read_gpio_chip(const Path& node);

/// Which lines of a request are active.
using Levels = std::bitset<2>;

/// One line, or two that change in one call. A call that fails sets errno, and returns -1.
class LineRequest : public Resource {
public:
    virtual int get(Levels& levels) = 0;
    virtual int set(Levels levels) = 0;
    virtual int make_output(Levels levels) = 0; ///< Needs Linux 5.5.
};

/// Requests lines of one chip, polarity and drive: as outputs at `levels`, or else as they are.
std::unique_ptr<LineRequest> request_lines(std::span<const FoundLine> lines,
                                           std::optional<Levels> levels);

std::string describe_lines(std::span<const FoundLine> lines);

} // namespace panelctl
