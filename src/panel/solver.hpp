#pragma once

#include "panel/mode.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// The typical counts of one direction. Throws bad input if the table contradicts itself.
Axis typical_axis(const AxisTable& table);

/// The mode that the table's typical values give. It may still break a limit: see violations().
Mode typical_mode(const Panel& panel);

struct AxisRequest {
    std::optional<int> front_porch;
    std::optional<int> sync;
    std::optional<int> back_porch;
    std::optional<int> total;
    std::optional<bool> sync_high;

    bool sets_counts() const { return front_porch || sync || back_porch || total; }
};

/// What a user wants changed, in KMS's terms.
struct ModeRequest {
    std::optional<double> clock_mhz;
    std::optional<double> refresh_hz;
    AxisRequest h;
    AxisRequest v;
};

/// `from` with the request applied. For a new clock or refresh rate it keeps the blanking if that
/// is legal, and otherwise moves the totals that the request leaves free. If no legal mode exists,
/// it keeps the blanking, and violations() explains. Throws bad input if KMS cannot hold the mode.
Mode adjust_mode(const Panel& panel, const Mode& from, const ModeRequest& request);

} // namespace panelctl
