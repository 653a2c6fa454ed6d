#pragma once

#include "base/file.hpp"
#include "formats/import/import.hpp"
#include "panel/check.hpp"
#include "panel/panel_file.hpp"
#include "panel/solver.hpp"
#include "unit/support.hpp"

namespace panelctl {

/// The timing that `import` would take from a file whose includes are all missing.
inline SourceTiming imported(std::string_view bytes,
                             const std::optional<std::string>& select = std::nullopt) {
    const auto none = [](const Include&) { return std::optional<SourceFile>(); };
    return select_timing(find_timings(source_to_import("in", std::string(bytes)), none), select);
}

/// What the printed file loads as, which must be the source's mode, within its own limits.
inline Panel panel_of(const SourceTiming& timing) {
    Panel panel = parse_panel(decode_text(imported_panel_file(timing), "out"), "out.toml");
    EXPECT_EQ(typical_mode(panel), timing.mode()) << panel.source;
    EXPECT_THAT(violations(panel, timing.mode()), IsEmpty()) << panel.source;
    return panel;
}

} // namespace panelctl
