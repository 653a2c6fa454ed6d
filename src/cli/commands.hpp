#pragma once

#include "cli/flags.hpp"
#include "cli/output.hpp"
#include "cli/run/connection.hpp"
#include "panel/catalog.hpp"

/// Every command, and what they all build on. main.cpp has their order and their headings.
namespace panelctl {

Command up_command();
Command down_command();
Command off_command();
Command on_command();
Command status_command();
Command backlight_command();
Command pattern_command();
Command release_command();
Command reclaim_command();

Command list_command();
Command show_command();
Command check_command();

Command render_command();
Command bench_command();

Command import_command();
Command export_command();

Command probe_command();
Command tune_command();
Command measure_command();
Command cycle_command();
Command send_command();
Command pin_command();

Command inspect_command();

} // namespace panelctl
