#pragma once

#include "formats/import/values.hpp"

/// The structs in which the kernel and U-Boot hold a timing, and what goes with it.
namespace panelctl {

struct TimingStruct {
    const char* name;
    const char* sign; ///< A member that identifies this struct.
    void (*read)(Values&, SourceTiming&);
};

extern const std::array<TimingStruct, 3> timing_structs;

/// In the order that an initialiser without designators has them.
inline constexpr std::array fb_videomode_members{
    "name",        "refresh",      "xres",         "yres",         "pixclock",
    "left_margin", "right_margin", "upper_margin", "lower_margin", "hsync_len",
    "vsync_len",   "sync",         "vmode",        "flag"};

/// A panel_desc or the like, which points at the timing or has it as a member.
void read_descriptor(Values& values, SourceTiming& timing);

/// What the names of the calls in a panel driver show.
struct DriverCode {
    std::optional<Link::Type> link; ///< If the driver names only one.
    bool sends = false;
    Strings extras; ///< What it does beyond panel-simple, such as "sends commands".
};
DriverCode read_driver_code(const SourceFile& source);

} // namespace panelctl
