#pragma once

#include "panel/mode.hpp"
#include "panel/panel.hpp"

namespace panelctl {

struct FrameStamp {
    double frame;
    double seconds;
};

/// A measured refresh rate, and the clock that it implies if the totals are the requested ones.
struct RefreshFit {
    enum class Verdict { delivered, not_delivered, inconclusive };

    double refresh_hz = 0;
    double uncertainty_hz = 0; ///< Three standard errors.
    Verdict verdict = Verdict::inconclusive;
    Mode delivered; ///< The mode that was asked for, at the clock that was measured.
};

/// How far a clock may be off and still count as the one asked for.
constexpr double clock_tolerance = 0.005;

/// Fits a line by least squares. Frames may be missing. Throws if the stamps give no slope.
RefreshFit fit_refresh(std::span<const FrameStamp> stamps, const Mode& asked);

/// `asked` with the clock that gives `refresh_hz`.
Mode clocked_for(const Mode& asked, double refresh_hz);

/// Legal blanking for the delivered clock, at the requested refresh rate if possible.
std::optional<Mode> blanking_for(const Panel& panel, const Mode& asked, const Mode& delivered);

/// What to do about a clock that is not the one asked for. `command` takes the mode flags.
std::string clock_advice(const std::optional<Mode>& blanking, std::string_view command);

} // namespace panelctl
