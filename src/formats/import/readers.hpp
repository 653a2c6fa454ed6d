#pragma once

#include "formats/import/text_lines.hpp"
#include "formats/import/values.hpp"

/// Each reader adds the timings that it finds, and none for a source in another format.
namespace panelctl {

/// The sources of the kernel's panel drivers. None if they are not at hand.
using DriverReader = std::function<std::vector<SourceFile>()>;

/// A text, or a binary format's bytes, and the way to the files that it names.
struct Source : SourceFile {
    IncludeReader includes;
    DriverReader panel_drivers;
};

void read_blob(const Source& source, SourceTimings& found);
void read_edid(const Source& source, SourceTimings& found);

void read_driver_source(const Source& source, SourceTimings& found);
void read_fex(const Source& source, SourceTimings& found);
void read_tree_source(const Source& source, SourceTimings& found);
void read_rpi_config(const Source& source, SourceTimings& found);
void read_uboot_modes(const Source& source, SourceTimings& found);
void read_fbset(const Source& source, SourceTimings& found);

void read_modelines(const Source& source, SourceTimings& found);
void read_modetest(const Source& source, SourceTimings& found);
void read_kmstest(const Source& source, SourceTimings& found);
void read_edid_hex(const Source& source, SourceTimings& found);
void read_edid_decode(const Source& source, SourceTimings& found);
void read_xrandr(const Source& source, SourceTimings& found);
void read_rockchip_summary(const Source& source, SourceTimings& found);

void read_labelled_timing(const Source& source, SourceTimings& found);

/// These throw bad input that says why a source of their format has no timing.
void read_tree_without_timing(const Source& source, SourceTimings& found);
void refuse_video_argument(const Source& source, SourceTimings& found);

/// Throws bad input for the formats of libraries that add commands which the file does not show.
void refuse_library_init_code(const SourceFile& source);

/// Reads Allwinner's lcd_* keys from a FEX section or a tree's node, and gives back the rest.
Values read_allwinner(Statements stated, SourceTiming& timing);

/// A driver's timings for one compatible string. `amend` adds to each what a tree's node says.
void read_driver_for(const Source& driver, const std::string& compatible,
                     const std::function<void(SourceTiming&)>& amend, SourceTimings& found);

/// Tells each timing in source code about the comments that hide values from it.
void explain_comments(const SourceFile& source, SourceTimings& found);

} // namespace panelctl
