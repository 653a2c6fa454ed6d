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

/// All that are waiting on a non-blocking descriptor. None for -1.
std::vector<KmsEvent> read_kms_events(int fd);

} // namespace panelctl
