#pragma once

#include "render/pattern.hpp"

namespace panelctl {

/// The medians of a whole draw and of a memset of the same surface.
struct DrawTime {
    std::string pattern;
    PixelFormat format;
    double microseconds;
    double memset_microseconds;

    double vs_memset() const { return microseconds / memset_microseconds; }
};

/// Times each pattern, and last a PNG that is already decoded, under the name "picture".
std::vector<DrawTime> time_patterns(const Scene& scene, const Surface& surface,
                                    const Kernels& kernels);

/// The same in cached memory, at the size of the scene's mode.
std::vector<DrawTime> time_patterns(const Scene& scene, PixelFormat format, const Kernels& kernels);

} // namespace panelctl
