#pragma once

#include "board/board.hpp"

namespace panelctl {

/// One event of a DRM descriptor.
struct KmsEvent {
    enum class Kind { flip, vblank, sequence };

    Kind kind;
    std::uint64_t tag; ///< As it was asked for with.
    Vblank vblank;
};

/// Corrects the frame count in the vblank events of consecutive frames.
///
/// stm and vc4 have no frame counter, so the kernel divides the elapsed time by the frame time of
/// the requested mode. At half the requested clock, its count rises by two with every frame. A
/// single larger rise is different: there, an interrupt was missed.
class FrameCounter {
public:
    /// Events have been requested for the frames that follow the kernel's count `before`.
    void expect_after(std::uint32_t before) { before_ = before; }

    /// Two events of one frame get the same count.
    Vblank count(const Vblank& event);

private:
    std::uint32_t before_ = 0;    ///< The kernel's count one frame before the next event.
    std::uint32_t last_rise_ = 0; ///< Of the kernel's count, at the last event.
    std::uint32_t last_count_ = 0;
    std::uint32_t frames_ = 0;
};

/// All that are waiting on a non-blocking descriptor. None for -1.
std::vector<KmsEvent> read_kms_events(int fd);

} // namespace panelctl
