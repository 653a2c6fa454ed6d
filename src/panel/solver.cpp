#include "panel/solver.hpp"

#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

std::optional<int> typical(const Range& range) {
    return range.typ ? std::optional(static_cast<int>(*range.typ)) : std::nullopt;
}

int clamp_count(const Range& range, int count) {
    return std::max(0, static_cast<int>(range.clamp(count)));
}

/// The values that `total - part` may take.
Range remainder(int total, const Range& part) {
    return {part.max ? std::optional(total - *part.max) : std::nullopt, std::nullopt,
            total - part.min.value_or(0)};
}

/// Shrinks the back porch for `total`, so that what is left for the front porch keeps their ratio.
/// A free sync shrinks too, once it would take more than half of the blanking.
void shrink_back_porch(Axis& axis, int total, int step, bool sync_is_free) {
    const auto scaled = [&](int count, double factor) {
        const int wanted = step * static_cast<int>(std::lround(count * factor / step));
        return std::min(count, std::max(wanted, step)); // Some controllers refuse a zero.
    };
    const double blanking = total - axis.active;
    if (sync_is_free && axis.sync > 0)
        axis.sync = scaled(
            axis.sync, std::max(blanking / 2 / axis.sync, blanking / (axis.total() - axis.active)));
    if (const int porches = axis.front_porch + axis.back_porch; porches > 0)
        axis.back_porch = scaled(axis.back_porch, (blanking - axis.sync) / porches);
}

/// Moves the porches, and as a last resort the sync, so that the axis comes to `total`. Porches
/// without limits shrink together. Otherwise the front porch moves first, since the other two set
/// where the picture starts.
std::optional<Axis> fit_total(Axis axis, const AxisTable& table, int total, int step,
                              const AxisRequest& pinned = {}) {
    const auto absorb = [&](int& part, const Range& range, bool free) {
        if (!free)
            return;
        const int wanted = part + total - axis.total();
        const int kept = range.min ? 0 : std::min(part, step); // Some controllers refuse a zero.
        part = clamp_count(range, std::max(wanted, kept));
    };
    const bool start_free = !table.start.typ;
    if (total > axis.active && total < axis.total() && !pinned.front_porch && !pinned.back_porch &&
        table.start.empty() && !table.front_porch.bounded() && !table.back_porch.bounded())
        shrink_back_porch(axis, total, step, !pinned.sync && !table.sync.bounded());
    absorb(axis.front_porch, table.front_porch, !pinned.front_porch);
    absorb(axis.back_porch, table.back_porch, start_free && !pinned.back_porch);
    absorb(axis.sync, table.sync, start_free && !pinned.sync);
    return axis.total() == total ? std::optional(axis) : std::nullopt;
}

Axis adjust_axis(Axis axis, const AxisTable& table, const AxisRequest& request, int step) {
    const int start = axis.sync + axis.back_porch;
    axis.front_porch = request.front_porch.value_or(axis.front_porch);
    axis.sync = request.sync.value_or(axis.sync);
    axis.back_porch = request.back_porch.value_or(axis.back_porch);
    axis.sync_high = request.sync_high.value_or(axis.sync_high);
    if (table.start.typ && request.sync && !request.back_porch)
        axis.back_porch = std::max(0, start - axis.sync);
    if (!request.total)
        return axis;

    // If needed, go outside the table's ranges. violations() then names the broken limit.
    for (const AxisTable& limits : {table, AxisTable{.start = table.start}, AxisTable{}})
        if (const auto fitted = fit_total(axis, limits, *request.total, step, request))
            return *fitted;
    throw bad_input("a total of {} does not fit {} active with that sync and those porches",
                    *request.total, axis.active);
}

/// Every legal way to blank one direction, by rising total.
std::vector<Axis> legal_axes(const Axis& from, const AxisTable& table, const AxisRequest& request,
                             int step) {
    if (request.sets_counts())
        return {from};
    std::vector<Axis> axes;
    const int most = std::min(limits::total_pixels,
                              static_cast<int>(table.total.max.value_or(2 * from.total())));
    for (int total = from.active + step; total <= most; total += step) {
        const auto axis = fit_total(from, table, total, step);
        if (axis && table.total.allows(total) && table.start.allows(axis->sync + axis->back_porch))
            axes.push_back(*axis);
    }
    return axes;
}

/// The axes whose totals lie on either side of `total`.
std::vector<Axis> around(const std::vector<Axis>& axes, double total) {
    const auto above =
        std::ranges::partition_point(axes, [&](const Axis& axis) { return axis.total() < total; });
    return {above == axes.begin() ? above : above - 1, above == axes.end() ? above : above + 1};
}

bool rates_allowed(const Timing& timing, const Mode& mode) {
    return timing.clock_mhz.allows(mode.clock_mhz()) && timing.line_us.allows(mode.line_us()) &&
           timing.line_khz.allows(mode.line_khz()) && timing.refresh_hz.allows(mode.refresh_hz());
}

/// Gives `mode` the whole number of kHz for `refresh_hz`, rounded the way that keeps it legal.
Mode with_refresh(Mode mode, double refresh_hz, const Timing& timing) {
    const double khz = std::min(refresh_hz * mode.h.total() * mode.v.total() / 1e3, 2e9);
    std::optional<Mode> fallback;
    for (const double rounded : {std::round(khz), std::floor(khz), std::ceil(khz)}) {
        mode.clock_khz = std::max(1, static_cast<int>(rounded));
        if (rates_allowed(timing, mode))
            return mode;
        if (!fallback && timing.refresh_hz.allows(mode.refresh_hz()))
            fallback = mode;
    }
    return fallback.value_or(mode);
}

/// The legal blanking that comes closest to the refresh rate, with the least change of totals.
std::optional<Mode> search_blanking(const Panel& panel, const Mode& plain,
                                    const ModeRequest& request, double refresh_hz) {
    const Timing timing = panel.kms_timing();
    const auto lines = legal_axes(plain.h, timing.h, request.h, panel.link.channels);
    const Range clock_mhz =
        request.clock_mhz ? Range::exactly(plain.clock_mhz()) : timing.clock_mhz;

    std::optional<Mode> best;
    double best_cost = HUGE_VAL;
    for (const Axis& v : legal_axes(plain.v, timing.v, request.v, 1)) {
        // The line rate that this many lines need, then the line length that it needs.
        const double line_khz =
            timing.line_khz.clamp(1e3 / timing.line_us.clamp(1e6 / (refresh_hz * v.total())));
        const double mhz = clock_mhz.clamp(line_khz * plain.h.total() / 1e3);
        for (const Axis& h : around(lines, mhz * 1e3 / line_khz)) {
            Mode mode{plain.clock_khz, h, v};
            if (!request.clock_mhz)
                mode = with_refresh(mode, refresh_hz, timing);
            const double miss = std::abs(mode.refresh_hz() / refresh_hz - 1);
            const double cost = 100 * miss + std::abs(1.0 * h.total() / plain.h.total() - 1) +
                                1.5 * std::abs(1.0 * v.total() / plain.v.total() - 1);
            if (cost < best_cost && rates_allowed(timing, mode) &&
                (!request.refresh_hz || miss < 1e-3)) {
                best = mode;
                best_cost = cost;
            }
        }
    }
    return best;
}

/// The legal refresh rate nearest to the illegal one in `request`, to 0.1 Hz.
std::optional<double> nearest_refresh(const Panel& panel, const Mode& from, ModeRequest request) {
    const Timing timing = panel.kms_timing();
    const auto works = [&](double tenths) {
        request.refresh_hz = tenths / 10;
        const Mode plain = with_refresh(from, tenths / 10, timing);
        return rates_allowed(timing, plain) || search_blanking(panel, plain, request, tenths / 10);
    };
    double bad = std::round(*request.refresh_hz * 10);
    double good = std::round(from.refresh_hz() * 10);
    if (!works(good))
        return std::nullopt;
    while (std::abs(bad - good) > 1) {
        const double middle = std::round((bad + good) / 2);
        (works(middle) ? good : bad) = middle;
    }
    return good / 10;
}

void require_fit_for_kms(const Mode& mode) {
    if (mode.h.total() > limits::total_pixels || mode.v.total() > limits::total_pixels)
        throw bad_input("totals of {}x{} are more than the {} that KMS can hold", mode.h.total(),
                        mode.v.total(), limits::total_pixels);
    if (clock_bounds.objection(mode.clock_mhz()))
        throw bad_input("that needs a clock of {} MHz, and the limit is {} to {} MHz",
                        format_number(mode.clock_mhz()), clock_bounds.least, clock_bounds.most);
}

} // namespace

Axis typical_axis(const AxisTable& table) {
    const auto front_porch = typical(table.front_porch);
    auto sync = typical(table.sync);
    const auto back_porch = typical(table.back_porch);
    auto start = typical(table.start);
    if (!start && sync && back_porch)
        start = *sync + *back_porch;

    const auto summed =
        front_porch && start ? std::optional(table.active + *front_porch + *start) : std::nullopt;
    const auto total = table.total.typ ? typical(table.total) : summed;
    if (!total)
        throw bad_input("needs a typical value, unless both porches and the sync have one");
    if (summed && summed != total)
        throw bad_input("is {}, but active, porches and sync add up to {}{}", *total, *summed,
                        sync == *summed - *total && !table.start.typ
                            ? ". The excess is the sync, so the datasheet's back porch includes "
                              "it: give that as h_start or v_start, in place of the back porch."
                            : "");
    const int blanking = *total - table.active;
    if (blanking < std::max(1, start.value_or(0) + front_porch.value_or(0)))
        throw bad_input("is {}, which leaves too little blanking after {} active", *total,
                        table.active);

    // What the table leaves open is split as 1/4 front porch, 1/4 sync and 1/2 back porch.
    if (!start) {
        const int open = blanking - front_porch.value_or(0) - back_porch.value_or(0);
        const int share = std::max(1, blanking / 4);
        const int width =
            std::min(sync.value_or(clamp_count(table.sync, share)), std::max(0, open));
        const int back =
            back_porch.value_or(clamp_count(table.back_porch, blanking - width - share));
        const int ideal = front_porch ? blanking - *front_porch : width + back;
        start =
            clamp_count(remainder(blanking, table.front_porch), clamp_count(table.start, ideal));
        sync = width;
    }
    // A typical pulse that outlasts the picture's start is legal for a panel, but not for KMS.
    if (back_porch)
        sync = std::max(0, *start - *back_porch);
    else if (!sync || *sync > *start)
        sync = std::min(*start, clamp_count(table.sync, std::max(1, *start / 2)));
    if (!back_porch)
        sync = std::min(*start, clamp_count(remainder(*start, table.back_porch), *sync));
    return {table.active, blanking - *start, *sync, *start - *sync};
}

Mode typical_mode(const Panel& panel) {
    Mode mode{0, typical_axis(panel.timing.h), typical_axis(panel.timing.v)};
    for (int* count : {&mode.h.active, &mode.h.front_porch, &mode.h.sync, &mode.h.back_porch})
        *count *= panel.link.channels;
    mode.h.sync_high = panel.link.hsync_high;
    mode.v.sync_high = panel.link.vsync_high;

    const Timing timing = panel.kms_timing();
    if (timing.clock_mhz.typ)
        mode.clock_khz = static_cast<int>(std::lround(*timing.clock_mhz.typ * 1e3));
    else
        mode = with_refresh(mode, timing.refresh_hz.typ.value_or(0), timing);
    require_fit_for_kms(mode);
    return mode;
}

Mode adjust_mode(const Panel& panel, const Mode& from, const ModeRequest& request) {
    const Timing timing = panel.kms_timing();
    Mode plain{from.clock_khz, adjust_axis(from.h, timing.h, request.h, panel.link.channels),
               adjust_axis(from.v, timing.v, request.v, 1)};
    if (request.clock_mhz)
        plain.clock_khz = static_cast<int>(std::lround(*request.clock_mhz * 1e3));
    else if (request.refresh_hz)
        plain = with_refresh(plain, *request.refresh_hz, timing);

    const bool both = request.clock_mhz && request.refresh_hz;
    std::optional<Mode> found;
    if (both || ((request.clock_mhz || request.refresh_hz) && !rates_allowed(timing, plain)))
        found = search_blanking(
            panel, plain, request,
            request.refresh_hz.value_or(timing.refresh_hz.typ.value_or(from.refresh_hz())));
    if (both && !found)
        throw outside_datasheet("no blanking within the datasheet of {} gives {} Hz at {} MHz. "
                                "Give only one of the two.",
                                panel.model, format_number(*request.refresh_hz),
                                format_number(*request.clock_mhz));
    if (request.refresh_hz && !found && !rates_allowed(timing, plain))
        if (const auto hz = nearest_refresh(panel, {from.clock_khz, plain.h, plain.v}, request))
            note("the {} refresh rate within the datasheet of {} is {} Hz",
                 *hz < *request.refresh_hz ? "highest" : "lowest", panel.model, format_number(*hz));
    require_fit_for_kms(found.value_or(plain));
    return found.value_or(plain);
}

} // namespace panelctl
