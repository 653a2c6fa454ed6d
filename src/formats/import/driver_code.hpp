#pragma once

#include "base/source_file.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// What a panel driver's functions show. They are not run, so this goes by what they call.
struct DriverCode {
    std::optional<Link::Type> link; ///< If it knows only one.
    bool sends = false;
    Strings deeds; ///< What it does beyond panel-simple: "sends commands".
};

DriverCode read_driver_code(const SourceFile& source);

} // namespace panelctl
