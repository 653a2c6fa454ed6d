#pragma once

#include "panel/inspection_limits.hpp"
#include "panel/sequence.hpp"

namespace panelctl {

struct Glass {
    std::optional<double> width_mm; ///< Of the active area.
    std::optional<double> height_mm;
    std::string dot_order = "rgb"; ///< A pixel's dots from left to right: "rgb" or "bgr".
    std::optional<int> rotation;   ///< As it is mounted, in the device tree's degrees.
};

/// The LVDS data mappings, by their device-tree names.
inline const Strings lvds_mappings{"vesa-24", "jeida-24", "jeida-18"};

/// The bits per colour that an LVDS mapping carries.
int bits_of_mapping(std::string_view mapping);

/// The panel file's name for each Link::Type, in order.
inline const Strings link_types{"lvds", "parallel", "dsi", "edp"};

struct Link {
    enum class Type { lvds, parallel, dsi, edp };

    Type type = Type::lvds;
    int channels = 1; ///< With two, the first carries the odd pixels, counted from 1.
    int bits = 8;     ///< Per colour.
    Strings mappings; ///< The LVDS mappings it accepts, starting with its default. May be empty.
    bool hsync_high = false;
    bool vsync_high = false;
    bool de_high = true;
    bool samples_on_rising_edge = false;

    /// The first of `mappings`, or else the usual one for its depth.
    std::string_view usual_mapping() const;

    /// "24-bit LVDS, two channels"
    std::string describe() const;

    bool operator==(const Link&) const = default;
};

/// As a panel file has it: "lvds".
std::string_view name_of(Link::Type type);

/// The link that a DRM connector's name shows: "LVDS-1", "eDP1", "DPI". None for HDMI and others.
std::optional<Link::Type> link_of_connector(std::string_view name);

/// Whether the panel's kernel driver sets the lanes and the bus format, and sends the commands.
constexpr bool set_up_by_kernel(Link::Type type) {
    return type == Link::Type::dsi || type == Link::Type::edp;
}

/// One direction of the timing table, for one channel.
struct AxisTable {
    int active = 0;
    Range total;
    Range front_porch;
    Range sync;
    Range back_porch;
    Range start; ///< From the sync's leading edge to the picture: sync plus back porch.

    bool operator==(const AxisTable&) const = default;
};

struct Timing {
    Range clock_mhz;
    AxisTable h;
    AxisTable v;
    Range line_us;
    Range line_khz;
    Range refresh_hz;

    bool operator==(const Timing&) const = default;
};

/// The power sequence's intervals in order. The defaults are slow enough for common panels.
struct Power {
    Range vdd_rise_ms{.max = 10};
    Range vdd_to_signal_ms{.min = 0};
    Range signal_to_backlight_ms{.min = 200};
    Range backlight_to_signal_off_ms{.min = 200};
    Range signal_to_vdd_off_ms{.min = 0};
    Range vdd_fall_ms{.max = 10};
    Range vdd_off_ms{.min = 1000}; ///< From the end of the fall.

    std::map<std::string, std::string, std::less<>> symbols; ///< By key.

    /// The datasheet counts these from the end of a ramp, and here they count from VDD's switch.
    /// The ramp is as `measured` on the board, or else the longest allowed.
    Range after_rise(const Range& wait_ms, std::optional<double> measured) const;
    Range off_time(std::optional<double> measured) const;

    /// How long VDD may be on without a video signal, if the datasheet limits that.
    std::optional<double> longest_without_signal_ms() const;

    /// The datasheet's name for the interval with this key, such as "t5", if it has one.
    std::string symbol(std::string_view key) const;

    bool operator==(const Power&) const = default;
};

/// "VDD to signal" for "vdd_to_signal_ms", or with a symbol "t2, VDD to signal".
std::string interval_label(std::string_view key, const std::string& symbol = "");

struct Backlight {
    Range pwm_hz;
    Range duty_percent;
    double min_on_us = 0;
    double min_off_us = 0; ///< Does not apply at 100%, which has no off time.
    double uneven_below_percent = 0;
    bool enable_open_drain = false;

    bool operator==(const Backlight&) const = default;
};

/// An input of the panel that is held at one level while it runs.
struct Strap {
    std::string name;
    bool level = true; ///< Its level if any condition in `when` holds. Otherwise the opposite.
    Strings when;      ///< LVDS mappings, "mirror-x" or "mirror-y".

    bool level_for(const Strings& conditions) const;
    bool selects_mapping() const;

    bool operator==(const Strap&) const = default;
};

/// What the board, the plan and traces call the strap `name`. That is its own name, unless
/// panelctl has a signal of that name: the strap "spi" is the part "straps.spi".
std::string strap_part(const std::string& name);

/// A datasheet, as a panel file holds it.
struct Panel {
    std::string name;         ///< The file's name without its ending: "tcg104".
    std::string origin;       ///< The file, for messages.
    std::string source;       ///< The file's text.
    bool from_kernel = false; ///< There is no datasheet: this is what a connector lists.

    std::string model;
    std::string vendor;
    std::string datasheet;
    Strings notes; ///< What the person who wires it must know.

    Glass glass;
    Link link;
    Timing timing;
    Power power;
    Sequence sequence; ///< Empty if the panel needs only the delays in `power`.
    std::optional<Spi> spi;
    Backlight backlight;
    std::vector<Strap> straps;
    InspectionLimits inspection;

    /// Keys whose value the datasheet does not give, such as "power.vdd_fall_ms".
    std::set<std::string, std::less<>> assumed;

    /// The word that selects this panel on a command line: its path, or its short name if built in.
    std::string operand() const;

    int width() const { return timing.h.active * link.channels; }
    int height() const { return timing.v.active; }

    /// The timing table in KMS's terms: clock and horizontal counts for all channels together.
    Timing kms_timing() const;
};

} // namespace panelctl
