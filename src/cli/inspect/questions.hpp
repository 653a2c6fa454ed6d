#pragma once

#include "cli/terminal.hpp"
#include "inspection/luminance.hpp"

/// What the operator types. A wrong answer is asked for again; Escape or an empty one gives
/// nothing.
namespace panelctl {

std::optional<std::string> ask_lot(Terminal& terminal);
std::optional<Pixel> ask_position(Terminal& terminal, const Panel& panel);
std::optional<Defect> ask_defect(Terminal& terminal, const Panel& panel, Pixel at);
std::optional<Readings> ask_readings(Terminal& terminal);

} // namespace panelctl
