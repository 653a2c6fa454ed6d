#pragma once

#include "formats/export/export.hpp"

/// Each writer fills in `out`, and throws bad input if its format cannot hold the mode.
namespace panelctl {

void write_dts(const ExportRequest& request, Export& out);
void write_overlay(const ExportRequest& request, Export& out);
void write_panel_simple(const ExportRequest& request, Export& out);
void write_rpi_config(const ExportRequest& request, Export& out);
void write_modeline(const ExportRequest& request, Export& out);
void write_kmstest(const ExportRequest& request, Export& out);
void write_fbset(const ExportRequest& request, Export& out);
void write_edid(const ExportRequest& request, Export& out);

/// Every rule of the datasheet, as its key in the panel file and a phrase.
std::vector<std::pair<std::string, std::string>> datasheet_rules(const ExportRequest& request);

/// Throws bad input for a DSI or eDP panel, which `format` cannot describe.
void require_lvds_or_parallel(const Panel& panel, std::string_view format);

/// Fills in `out.not_carried`, and puts it and the warnings into a comment above the content, if
/// the format has comments.
void finish_export(const ExportRequest& request, std::string_view format, Export& out);

/// The LVDS mapping that the board sends, or else the panel's first. Empty for a parallel panel.
std::string mapping_sent(const ExportRequest& request);

/// For each colour. The mapping decides, where there is one.
int bits_sent(const ExportRequest& request);

/// mapping_sent(), for a format that carries it.
std::string export_mapping(const ExportRequest& request, ExportNotes& notes);

/// "vendor,model", in the characters that a compatible string may have.
std::string compatible_of(const Panel& panel);

/// `text` as an identifier of C, which is also a device-tree label.
std::string identifier_of(std::string_view text);

/// One of the delays that the kernel's panel drivers have. The kernel enforces only a minimum.
struct KernelDelay {
    const char* name; ///< The kernel's.
    const char* key;  ///< In the panel file.
    Range ms;         ///< Counted from VDD's switch, so it includes a ramp.

    /// The minimum. Notes the rule as carried, unless it has a maximum too.
    double carry(ExportNotes& notes) const {
        if (!ms.max)
            notes.carried.insert(key);
        return ms.min.value_or(0);
    }
};

/// Prepare, enable, disable and unprepare.
std::array<KernelDelay, 4> kernel_delays_for(const ExportRequest& request);

/// Gives `out.mode` the first of these clocks that the datasheet allows, or else the first, and
/// returns its index. For a format that cannot hold every whole kHz.
std::size_t choose_clock(const ExportRequest& request, Export& out, std::array<int, 2> khz);

} // namespace panelctl
