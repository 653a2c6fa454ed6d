#include "formats/import/source_timing.hpp"

#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

void require_count(double count, std::string_view label, const Bounds& bounds) {
    if (count < 0)
        throw bad_input("the {} comes to {:.12g}, which is negative. Are the values in order?",
                        label, count);
    if (const auto objection = bounds.objection(count))
        throw bad_input("the {}: {}", label, *objection);
    if (count != std::floor(count))
        throw bad_input("the {}: {:.12g} is not a whole number", label, count);
}

/// Makes a triple a range that holds its typical value. Three equal values, or zeros around one,
/// are how C and device trees say that no range is known.
void tidy_triple(Range& range, std::string_view label, bool may_fall, Strings& warnings) {
    if (!range.min || !range.max)
        return;
    const double typ = *range.typ;
    if (range.min == range.max && (range.max == typ || range.max == 0)) {
        range = {.typ = typ};
        return;
    }
    const auto [least, most] = std::minmax({*range.min, typ, *range.max});
    if (!may_fall && (range.min != least || range.max != most))
        warnings.push_back(fmt::format("the {}'s min, typ and max ({:.12g}, {:.12g}, {:.12g}) are "
                                       "out of order; read as {:.12g} to {:.12g}",
                                       label, *range.min, typ, *range.max, least, most));
    range = {least, typ, most};
}

/// Datasheets that fix where the picture starts list a back porch that falls as the sync grows.
bool has_fixed_start(const SourceAxis& axis) {
    const Range& sync = axis.sync;
    const Range& porch = axis.back_porch;
    const double start = *sync.typ + *porch.typ;
    return sync.min && sync.max && porch.min && porch.max && sync.min != sync.max &&
           *sync.min + *porch.min == start && *sync.max + *porch.max == start;
}

void settle_axis(SourceAxis& axis, std::string_view direction, Strings& warnings) {
    require_count(axis.active, fmt::format("{} active size", direction),
                  {16, limits::active_pixels});
    if (has_fixed_start(axis))
        axis.start = Range::exactly(*axis.sync.typ + *axis.back_porch.typ);

    double total = axis.active;
    for (const auto& [name, row] : {std::pair{"front porch", &axis.front_porch},
                                    {"sync", &axis.sync},
                                    {"back porch", &axis.back_porch}}) {
        const std::string label = fmt::format("{} {}", direction, name);
        for (const auto& count : {row->typ, row->min, row->max})
            require_count(count.value_or(0), label, count_bounds);
        tidy_triple(*row, label, !axis.start.empty() && row != &axis.front_porch, warnings);
        if (row->typ == 0)
            warnings.push_back(fmt::format("the {} is zero, which some controllers refuse", label));
        total += *row->typ;
    }
    if (total == axis.active)
        throw bad_input("there is no {} blanking: both porches and the sync are zero", direction);
    if (total > limits::total_pixels)
        throw bad_input("the {} total of {:.12g} is more than the {} that KMS can hold", direction,
                        total, limits::total_pixels);
}

void check_refresh(SourceTiming& timing) {
    const double actual = timing.mode().refresh_hz();
    if (refresh_bounds.objection(actual))
        throw bad_input("a clock of {} MHz gives {} frames a second. Is it in the right unit?",
                        format_number(timing.mode().clock_mhz()), format_number(actual));
    // Sources round the rate, or name the nominal one: a "60 Hz" SVGA mode runs at 60.317.
    const double claimed = timing.claimed_hz.value_or(0);
    if (claimed > 0 && std::abs(claimed - actual) > std::max(0.5, actual / 100))
        timing.warnings.push_back(
            fmt::format("the source claims {:.6g} Hz, but its clock and totals give {:.3f} Hz",
                        claimed, actual));
    else if (actual < 20 || actual > 250)
        timing.warnings.push_back(fmt::format("{:.3f} Hz is an unlikely refresh rate", actual));
}

/// Many datasheets include the sync in the back porch, and people copy that into a device tree.
void hint_at_included_syncs(SourceTiming& timing) {
    const Mode mode = timing.mode();
    const auto is_near = [](double hz, double wanted, double share) {
        return std::abs(hz - wanted) <= wanted * share;
    };
    const double wanted = timing.claimed_hz.value_or(0) > 0 ? *timing.claimed_hz : 60;
    Mode meant = mode;
    meant.h.back_porch -= mode.h.sync;
    meant.v.back_porch -= mode.v.sync;
    if (meant.h.back_porch >= 0 && meant.v.back_porch >= 0 &&
        !is_near(mode.refresh_hz(), wanted, 0.02) && is_near(meant.refresh_hz(), wanted, 0.005))
        timing.notes.push_back(fmt::format(
            "this runs at {:.1f} Hz. If its back porches include the syncs, it is {}x{} at {:.0f} "
            "Hz, and they are {} and {}",
            mode.refresh_hz(), meant.h.total(), meant.v.total(), meant.refresh_hz(),
            meant.h.back_porch, meant.v.back_porch));
}

void check_link(SourceTiming& timing) {
    if (timing.link != Link::Type::lvds && !timing.mapping.empty())
        timing.unread.insert("the LVDS mapping " + std::exchange(timing.mapping, {}));
    if (!timing.mapping.empty())
        timing.bits = bits_of_mapping(timing.mapping);
}

void report_unread(SourceTiming& timing) {
    const std::set<std::string> unread(timing.unread.begin(), timing.unread.end());
    if (!unread.empty())
        timing.warnings.push_back("not carried into the panel file: " +
                                  join(first_few({unread.begin(), unread.end()})));
    if (!timing.wiring.empty())
        timing.notes.push_back("the wiring belongs in a board file: " +
                               join(first_few(timing.wiring)));
}

void check_channels(SourceTiming& timing) {
    const Mode mode = timing.mode();
    if (timing.channels == 2 && (mode.h.active < 32 || mode.clock_mhz() < 2 * clock_bounds.least))
        throw bad_input("{} is too small to share between two channels", mode.describe());
    const Axis& h = mode.h;
    if (timing.channels == 2 && h.front_porch % 2 == 0 && (h.sync & h.back_porch) % 2 == 1 &&
        h.active % 2 == 0 && !timing.h.sync.min && !timing.h.back_porch.min) {
        timing.h.sync.typ = h.sync + 1;
        timing.h.back_porch.typ = h.back_porch - 1;
        timing.warnings.emplace_back("two channels cannot share an odd horizontal sync, so it "
                                     "takes one clock from the back porch");
        return;
    }
    if ((h.active | h.front_porch | h.sync | h.back_porch) % 2 == 0)
        return;
    if (std::exchange(timing.channels, 1) == 2)
        timing.warnings.emplace_back("the link has two channels, which cannot share an odd "
                                     "horizontal count; read as one channel");
    else
        timing.notes.emplace_back("some controllers refuse odd horizontal counts");
}

void settle(SourceTiming& timing) {
    if (!timing.progressive)
        throw bad_input("the mode is interlaced or double-scanned, which panels do not support");
    settle_axis(timing.h, "horizontal", timing.warnings);
    settle_axis(timing.v, "vertical", timing.warnings);
    tidy_triple(timing.clock_hz, "clock", false, timing.warnings);
    check_refresh(timing);
    hint_at_included_syncs(timing);
    check_channels(timing);
    check_link(timing);
    report_unread(timing);
}

Axis typical_counts(const SourceAxis& axis) {
    return {static_cast<int>(axis.active), static_cast<int>(*axis.front_porch.typ),
            static_cast<int>(*axis.sync.typ), static_cast<int>(*axis.back_porch.typ),
            axis.sync_high.value_or(false)};
}

} // namespace

SourceAxis SourceAxis::from_counts(double active, double front_porch, double sync,
                                   double back_porch) {
    return {active, {.typ = front_porch}, {.typ = sync}, {.typ = back_porch}};
}

void SourceTiming::set_positions(std::span<const double> positions) {
    const auto axis = [](std::span<const double> at) {
        return SourceAxis::from_counts(at[0], at[1] - at[0], at[2] - at[1], at[3] - at[2]);
    };
    h = axis(positions);
    v = axis(positions.subspan(4));
}

void SourceTiming::set_clock(const Range& clock, std::string_view unit) {
    if (clock.typ == 0)
        throw bad_input("the clock is zero, so the driver chooses it. Write the datasheet's clock "
                        "into the source");
    const double hz = unit == "MHz" ? 1e6 : unit == "kHz" ? 1e3 : 1;
    const Bounds bounds{clock_bounds.least * 1e6 / hz, clock_bounds.most * 1e6 / hz, unit};
    if (const auto objection = bounds.objection(*clock.typ))
        throw bad_input("the clock: {}", *objection);
    clock_hz = clock.times(hz);
    clock_hz.typ = std::round(*clock_hz.typ);
}

void SourceTiming::set_clock_period(double picoseconds, std::string_view what) {
    if (const auto objection = Bounds{500, 1e7, "ps"}.objection(picoseconds))
        throw bad_input("{}, which is the clock's period: {}", what, *objection);
    set_clock({.typ = khz_of_period(picoseconds)}, "kHz");
}

void SourceTiming::set_size(double width_mm, double height_mm) {
    if (width_mm == 0 && height_mm == 0)
        return;
    if (std::min(width_mm, height_mm) < 1 || std::max(width_mm, height_mm) > 5000) {
        unread.insert(fmt::format("a size of {:.6g} x {:.6g} mm", width_mm, height_mm));
        return;
    }
    glass.width_mm = width_mm;
    glass.height_mm = height_mm;
}

void SourceTiming::set_delay(std::string_view key, double milliseconds) {
    if (const auto objection = delay_bounds.objection(milliseconds))
        warnings.push_back(fmt::format("left out the source's {}: {}", key, *objection));
    else if (milliseconds > 0)
        least_ms[std::string(key)] = milliseconds;
}

void SourceTiming::set_drm_flags(double flags) {
    // From bit 0: positive and negative hsync, the same for vsync, interlace, double scan.
    const unsigned set = known_bits(flags, 0x3f, "the mode's flags");
    if ((set & 0x3) != 0)
        h.sync_high = (set & 0x1) != 0;
    if ((set & 0xc) != 0)
        v.sync_high = (set & 0x4) != 0;
    progressive = progressive && (set & 0x30) == 0;
}

void SourceTiming::set_fb_sync(double flags) {
    const unsigned set = known_bits(flags, 0x3, "sync");
    h.sync_high = (set & 0x1) != 0;
    v.sync_high = (set & 0x2) != 0;
}

unsigned SourceTiming::known_bits(double flags, unsigned known, std::string_view what) {
    if (const auto objection = Bounds{0, 0xffffffff}.objection(flags))
        throw bad_input("{}: {}", what, *objection);
    const auto set = static_cast<unsigned>(flags);
    if ((set & ~known) != 0)
        unread.insert(fmt::format("bits {:#x} of {}", set & ~known, what));
    return set & known;
}

void SourceTiming::set_compatible(std::string_view compatible) {
    aliases.emplace_back(compatible);
    const std::size_t comma = compatible.find(',');
    // One with no comma or with two, as "ti,tilcdc,panel", names a binding and not a product.
    if (comma == std::string_view::npos || comma != compatible.rfind(',') || !model.empty())
        return;
    vendor = compatible.substr(0, comma);
    model = compatible.substr(comma + 1);
}

void SourceTiming::set_mapping(std::string_view stated) {
    link = Link::Type::lvds;
    if (!contains(lvds_mappings, lower(stated))) {
        warnings.push_back(fmt::format("left out the LVDS mapping \"{}\". {}", stated,
                                       suggest(stated, lvds_mappings)));
        return;
    }
    mapping = lower(stated);
    bits = bits_of_mapping(mapping);
}

void SourceTiming::add_remark(const std::string& remark) {
    if (remark.empty())
        return;
    if (fault.empty())
        notes.push_back(remark);
    else
        fault += fmt::format(" ({})", remark);
}

Mode SourceTiming::mode() const {
    return {static_cast<int>(*clock_hz.typ / 1e3), typical_counts(h), typical_counts(v)};
}

void add_timing(SourceTimings& found, SourceTiming timing,
                const std::function<void(SourceTiming&)>& read) {
    if (found.size() == limits::timings)
        throw limits::exceeded(timing.place, limits::timings, "timings");
    try {
        read(timing);
        settle(timing);
    } catch (const Error& error) {
        timing.fault = error.what();
    }
    timing.unread = {};
    timing.wiring = Strings();
    found.push_back(std::move(timing));
}

} // namespace panelctl
