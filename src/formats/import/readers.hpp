#pragma once

#include "base/source_file.hpp"
#include "formats/import/source_timing.hpp"

/// Each reader adds the timings that it finds, and none for a source in another format.
namespace panelctl {

/// A text, or a binary format's bytes, and the way to the files that it names.
struct Source : SourceFile {
    IncludeReader includes;
};

void read_blob(const Source& source, SourceTimings& found);
void read_edid(const Source& source, SourceTimings& found);

void read_driver_source(const Source& source, SourceTimings& found);
void read_tree_source(const Source& source, SourceTimings& found);
void read_rpi_config(const Source& source, SourceTimings& found);
void read_fbset(const Source& source, SourceTimings& found);

void read_modelines(const Source& source, SourceTimings& found);
void read_modetest(const Source& source, SourceTimings& found);
void read_kmstest(const Source& source, SourceTimings& found);
void read_edid_hex(const Source& source, SourceTimings& found);

} // namespace panelctl
