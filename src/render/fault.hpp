#pragma once

#include "render/pattern.hpp"

namespace panelctl {

/// Turns `image` into what the scene's panel would show with this fault. Throws bad input for an
/// unknown name, or a fault that the panel's link cannot have.
void apply_fault(std::string_view name, const Scene& scene, Image& image);

} // namespace panelctl
