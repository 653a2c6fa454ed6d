#pragma once

#include "panel/catalog.hpp"
#include "panel/solver.hpp"
#include "render/pattern.hpp"
#include "unit/support.hpp"

namespace panelctl {

/// A shipped panel, with what a scene needs to refer to.
struct Subject {
    explicit Subject(std::string_view name, std::string mapping = {})
        : panel(load_panel(name)), scene{panel, typical_mode(panel), std::move(mapping)} {}
    Subject(const Subject&) = delete;

    Image picture(const Pattern& pattern) const {
        Image image = Image::black(panel.width(), panel.height());
        draw(pattern, scene, image.surface());
        return image;
    }
    Image picture(std::string_view name) const { return picture(parse_pattern(name)); }

    Panel panel;
    Scene scene;
};

} // namespace panelctl
