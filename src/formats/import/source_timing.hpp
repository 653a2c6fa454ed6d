#pragma once

#include "base/limits.hpp"
#include "formats/import/step_list.hpp"
#include "panel/mode.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// One direction of a timing. Every row has a typical value, and limits if the source gave any.
struct SourceAxis {
    double active = 0;
    Range front_porch;
    Range sync;
    Range back_porch;
    Range start; ///< Sync plus back porch, if the source keeps that sum fixed. Else empty.
    std::optional<bool> sync_high;

    static SourceAxis from_counts(double active, double front_porch, double sync,
                                  double back_porch);
};

/// A timing as a device tree, a driver or a tool states it, in KMS's terms: all channels together.
/// What the source does not say stays empty.
struct SourceTiming {
    std::string format; ///< For people: "device tree".
    std::string place;  ///< The file, and the line if it has lines.
    std::string name;   ///< A node's path, a variable or a mode's name.
    Strings aliases;    ///< Labels and compatible strings, which select it too.
    bool preferred = false;
    bool disabled = false;

    /// Why it cannot be used. If set, the values below mean nothing.
    std::string fault;
    std::string missing;   ///< The value whose absence is the fault, if that is so.
    bool fragment = false; ///< It is incomplete, and from one part of a mail or a patch.
    Strings warnings;
    Strings notes;
    bool has_code = false;   ///< The source may hold init code too.
    std::string unread_code; ///< A warning about what a driver does, unless that is imported.

    // See Values. add_timing() turns these into a warning and a note.
    std::multiset<std::string> unread;
    Strings wiring;

    Range clock_hz;
    SourceAxis h;
    SourceAxis v;
    Range line_khz;
    Range refresh_hz;
    std::optional<double> claimed_hz; ///< The refresh rate that the source says it has.
    bool progressive = true;          ///< Neither interlaced nor double-scanned.
    bool polarity_assumed = false;    ///< The format does not say clearly which level is which.

    std::string vendor;
    std::string model;
    Glass glass;
    std::optional<Link::Type> link;
    Link::Type assumed_link = Link::Type::lvds; ///< If the source shows none.
    int channels = 1;
    std::optional<int> bits;
    std::string mapping; ///< One of lvds_mappings.
    std::optional<bool> de_high;
    std::optional<bool> samples_on_rising_edge;
    std::map<std::string, double, std::less<>> least_ms; ///< By the key in a panel file's [power].

    StepList up; ///< Both are empty if [power] can hold all the delays.
    StepList down;
    std::optional<Spi> spi; ///< With a max_khz of 0 if the source gives none.

    /// `unit` is "Hz", "kHz" or "MHz". Throws bad input that names a likely slip of unit.
    void set_clock(const Range& clock, std::string_view unit);
    void set_clock_period(double picoseconds, std::string_view what);

    /// Takes a modeline's eight positions: active, sync start, sync end and total, each way.
    void set_positions(std::span<const double> positions);

    /// These warn about a value that a panel file cannot hold, and leave it out.
    void set_size(double width_mm, double height_mm);
    void set_delay(std::string_view key, double milliseconds);
    void set_drm_flags(double flags);
    void set_fb_sync(double flags);
    void set_compatible(std::string_view compatible);
    void set_mapping(std::string_view stated);

    /// Returns the `known` bits of `flags`, and reports any others as unread.
    unsigned known_bits(double flags, unsigned known, std::string_view what);

    /// Appends a remark to the fault, or to the notes if there is no fault. Ignores an empty one.
    void add_remark(const std::string& remark);

    /// Only for a timing without a fault. Drops a fraction of a kHz, as the kernel does.
    Mode mode() const;
};

using SourceTimings = std::vector<SourceTiming>;

/// The kernel's names for the delays around a panel, with the [power] key of each.
constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kernel_delays{{
    {"prepare", "vdd_to_signal_ms"},
    {"enable", "signal_to_backlight_ms"},
    {"disable", "backlight_to_signal_off_ms"},
    {"unprepare", "vdd_off_ms"},
}};

/// Lets `read` fill in `timing`, checks it, and adds it to `found`. Bad input that `read` throws
/// becomes this timing's fault, so that one bad entry does not hide the others in a list.
void add_timing(SourceTimings& found, SourceTiming timing,
                const std::function<void(SourceTiming&)>& read);

} // namespace panelctl
