#pragma once

#include "base/source_file.hpp"
#include "formats/import/source_timing.hpp"

/// Each reader gives the timings that it finds, and none for a text in another format.
namespace panelctl {

SourceTimings read_driver_source(const SourceFile& source, const IncludeReader& includes);
SourceTimings read_tree_source(const SourceFile& source, const IncludeReader& includes);
SourceTimings read_rpi_config(const SourceFile& source);
SourceTimings read_fbset(const SourceFile& source);

// These share a log or a tool's output, so they add to one list.
void read_modelines(const SourceFile& source, SourceTimings& found);
void read_modetest(const SourceFile& source, SourceTimings& found);
void read_kmstest(const SourceFile& source, SourceTimings& found);
void read_edid_hex(const SourceFile& source, SourceTimings& found);

bool is_edid(std::string_view bytes);
void read_edid(std::string_view bytes, const std::string& file, SourceTimings& found);

} // namespace panelctl
