#pragma once

#include "board/board.hpp"
#include "panel/sequence.hpp"

namespace panelctl {

/// An SPI bus made of the board's lines "spi.sck", "spi.mosi", "spi.cs" and perhaps "spi.dc". A
/// bit takes two writes, and a third only if the data changes and cannot be staged.
std::unique_ptr<Bus> bit_banged_bus(const Spi& spi, const Board& board);

} // namespace panelctl
