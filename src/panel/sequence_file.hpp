#pragma once

#include "panel/panel.hpp"

namespace panelctl {

/// Reads [sequence] and [spi], after the rest of the panel, and works out the delays of [power]
/// that the lists imply. Throws bad input that names the step unless:
///  - `up` switches on vdd, the signal and the light in that order, and nothing off;
///  - `down` switches nothing on, and leaves nothing on or high;
///  - pins are high, commands are sent and the signal runs only while vdd is on;
///  - frames are counted only while the signal runs.
void read_sequence(const Table& file, Panel& panel);

} // namespace panelctl
