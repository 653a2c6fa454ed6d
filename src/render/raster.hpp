#pragma once

#include "render/canvas.hpp"

namespace panelctl {

/// Paints `canvas` into a surface of the same size. With a `picture`, also of that size, the
/// canvas's marks go over the picture and its areas are left out.
///
/// A frame buffer is write-combined on most boards: reading it, or going back over it, is many
/// times slower than one pass of stores. So each distinct row is put together in cached memory,
/// and then copied out as often as it repeats.
void rasterise(const Canvas& canvas, const Image* picture, const Surface& surface,
               const Kernels& kernels);

} // namespace panelctl
