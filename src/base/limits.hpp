#pragma once

#include "base/error.hpp"

#include <cstdint>

/// Bounds on input, each above anything real. The man pages list them under LIMITS.
namespace panelctl::limits {

constexpr std::size_t settings_bytes = 1 << 20; ///< A panel file or a board file.
constexpr std::size_t text_bytes = 8 << 20;     ///< Any other text.
constexpr int nesting = 64;
constexpr std::size_t reported_errors = 20; ///< Of one panel file or board file.
constexpr std::size_t old_log_bytes = 64 << 10;
constexpr std::size_t straps = 16;
constexpr int active_pixels = 8192; ///< Each way.
constexpr int total_pixels = 65535; ///< KMS holds totals in 16 bits.
constexpr double clock_mhz = 2000;  ///< In Hz it still fits 31 bits.
constexpr double delay_ms = 60'000;
constexpr int measured_frames = 3600;

// A panel's own sequence.
constexpr std::size_t steps = 1024; ///< In each sequence.
constexpr std::size_t named_lines = 16;
constexpr std::size_t send_bytes = 1024;
constexpr int wait_frames = 600;

// What import and probe read.
constexpr std::size_t timings = 4096;  ///< In one source.
constexpr std::size_t includes = 4096; ///< Together they may be as large as `text_bytes`.
constexpr std::size_t macros = 100'000;
constexpr std::size_t expanded_bytes = 1 << 20;
constexpr std::size_t tree_entries = 100'000;     ///< Nodes and labels; and as many references.
constexpr std::size_t tree_properties = 250'000;  ///< Twenty times the largest board's.
constexpr std::size_t panel_node_bytes = 2 << 20; ///< Counted once for each of its timings.
constexpr std::size_t table_tokens = 500'000;     ///< Of C initialisers that are held at once.
constexpr std::size_t patch_pieces = 4096;        ///< Files and hunks.
constexpr std::size_t looked_up_panels = 16;      ///< By their compatible strings, in one tree.
constexpr std::size_t probed_panels = 64;
constexpr std::size_t panel_values = 512;
constexpr std::size_t command_bytes = 32 << 10; ///< In one property.

// The largest file and the largest picture fit in 256 MB together.
constexpr std::size_t png_bytes = 32 << 20;
constexpr std::uint32_t png_side = 16384;
constexpr std::uint32_t png_pixels = 40'000'000;

// The socket.
constexpr std::size_t clients = 64;
constexpr std::size_t watchers = 16;
constexpr std::size_t request_bytes = 4096;
constexpr std::size_t unsent_bytes = 64 << 10; ///< To a watcher that does not read.

// Inspection.
constexpr std::size_t inspection_tables = 8;
constexpr std::size_t inspection_rules = 100; ///< In each table.
/// Distances take cubic time, so a rule on them fails unmeasured past this many dots. No datasheet
/// allows a fifth as many.
constexpr std::size_t measured_dots = 200;
constexpr std::size_t defects = 100'000;
constexpr std::size_t csv_columns = 256;

/// The error for input at `place` that has more than `limit` of `things`.
inline Error exceeded(std::string_view place, std::size_t limit, std::string_view things) {
    return bad_input("{}: more than the limit of {} {}", place, limit, things);
}

} // namespace panelctl::limits
