#pragma once

#include "board/board.hpp"

namespace panelctl {

/// What other programs see as the holder of our lines.
constexpr const char* gpio_consumer = "panelctl";

struct GpioLine {
    unsigned offset = 0;
    std::string name;
    bool used = false;
    std::string holder; ///< May be empty though the line is used.
    bool output = false;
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

/// Claims no line.
GpioChips list_gpio_chips();

/// A line that exists, and what it is for.
struct FoundLine {
    LineRole role;
    Path chip;
    GpioLine line;

    /// "LCD_VDD (gpiochip2:5)"
    std::string describe() const;
};

/// Throws unless `role` names exactly one line, and that one is free.
FoundLine find_line(const GpioChips& gpio, const LineRole& role);

// In gpiod_v1.cpp or gpiod_v2.cpp, whichever suits the libgpiod that we build with:

GpioChip read_gpio_chip(const Path& node);

/// Makes the line an output at the level that it has.
std::unique_ptr<Line> claim_line(const FoundLine& found);

} // namespace panelctl
