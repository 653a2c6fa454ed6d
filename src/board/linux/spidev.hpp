#pragma once

#include "base/fd.hpp"
#include "board/board.hpp"
#include "panel/sequence.hpp"

namespace panelctl {

/// The node of a device named like "spi0.0", "spidev0.0" or "/dev/spidev0.0".
Path find_spidev(std::string_view name);

/// Throws if the controller cannot send the panel's words.
Fd open_spidev(const Path& node, const Spi& spi);

/// `dc` may be null.
std::unique_ptr<Bus> spidev_bus(Fd fd, const Path& node, const Spi& spi, Line* dc);

} // namespace panelctl
