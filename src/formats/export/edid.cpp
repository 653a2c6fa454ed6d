#include "formats/edid.hpp"
#include "formats/export/writers.hpp"

namespace panelctl {
namespace {

/// The low 8 bits of each value.
std::string bytes(std::initializer_list<int> values) {
    std::string result;
    for (const int value : values)
        result += static_cast<char>(value);
    return result;
}

void require_fit(const ExportRequest& request, Export& out) {
    const auto& [clock_khz, h, v] = out.mode;
    struct Field {
        const char* label;
        int value;
        int least; ///< Smaller ones fit, but are not valid.
        int most;
    };
    for (const auto& [label, value, least, most] : {
             Field{"clock in kHz", clock_khz, 10'000, 655'350},
             {"width", h.active, 1, 4095},
             {"horizontal blanking", h.total() - h.active, 1, 4095},
             {"horizontal front porch", h.front_porch, 1, 1023},
             {"horizontal sync", h.sync, 1, 1023},
             {"horizontal back porch", h.back_porch, 1, 4095},
             {"height", v.active, 1, 4095},
             {"vertical blanking", v.total() - v.active, 1, 4095},
             {"vertical front porch", v.front_porch, 1, 63},
             {"vertical sync", v.sync, 1, 63},
             {"vertical back porch", v.back_porch, 1, 4095},
         }) {
        if (value > most)
            throw bad_input("the {} is {}, and an EDID holds at most {}", label, value, most);
        if (value >= least)
            continue;
        const std::string problem =
            fmt::format("the {} is {}, and edid-decode rejects less than {}", label, value, least);
        if (!request.force)
            throw bad_input("{}. Give --force to write the EDID anyway.", problem);
        out.warnings.push_back(problem);
    }
}

std::string detailed_timing(const Mode& mode, int width_mm, int height_mm) {
    const auto& [clock_khz, h, v] = mode;
    const auto tops = [](int first, int second) { return (first >> 8) << 4 | second >> 8; };
    const int h_blank = h.total() - h.active;
    const int v_blank = v.total() - v.active;
    return bytes({clock_khz / 10, clock_khz / 10 >> 8}) +
           bytes({h.active, h_blank, tops(h.active, h_blank)}) +
           bytes({v.active, v_blank, tops(v.active, v_blank)}) +
           bytes({h.front_porch, h.sync, (v.front_porch & 0xf) << 4 | (v.sync & 0xf)}) +
           bytes({(h.front_porch >> 8) << 6 | (h.sync >> 8) << 4 | (v.front_porch >> 4) << 2 |
                  v.sync >> 4}) +
           bytes({width_mm, height_mm, tops(width_mm, height_mm), 0, 0}) +
           bytes({edid::separate_syncs | (v.sync_high ? edid::vsync_high : 0) |
                  (h.sync_high ? edid::hsync_high : 0)});
}

std::string descriptor(int tag, std::string data, char padding) {
    data.resize(13, padding);
    return bytes({0, 0, 0, tag, 0}) + data;
}

} // namespace

void write_edid(const ExportRequest& request, Export& out) {
    const int below = request.mode.clock_khz / 10 * 10;
    choose_clock(request, out,
                 request.mode.clock_khz - below < 5 ? std::array{below, below + 10}
                                                    : std::array{below + 10, below});
    require_fit(request, out);

    // The block holds the size in whole centimetres too, in one byte. Zero says it is unknown.
    const Panel& panel = request.panel;
    int width_mm = static_cast<int>(std::lround(panel.glass.width_mm.value_or(0)));
    int height_mm = static_cast<int>(std::lround(panel.glass.height_mm.value_or(0)));
    if (std::min(width_mm, height_mm) < 10 || std::max(width_mm, height_mm) > 2550)
        width_mm = height_mm = 0;
    const std::string name(trim(ascii(panel.model).substr(0, 13)));

    std::string block(edid::header);
    block += bytes({0x31, 0xd8, 0, 0, 0, 0, 0, 0}); // "LNX", Linux's own ID; no product or serial.
    block += bytes({0xff, 2020 - 1990, 1, 4});      // A fixed model year, so that output repeats.
    block += bytes({bits_sent(request) == 8 ? 0xa0 : 0x90}); // Digital, with its depth.
    block += bytes({(width_mm + 5) / 10, (height_mm + 5) / 10});
    // A panel file has no colour data, so this claims sRGB. The first timing is the native one.
    block += bytes({120, 0x06, 0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54});
    block += bytes({0, 0, 0}) + std::string(16, 1); // No established or standard timings.
    block += detailed_timing(out.mode, width_mm, height_mm);
    block += descriptor(edid::product_name, (name.empty() ? "panel" : name) + '\n', ' ');
    block += descriptor(edid::unused, "", 0) + descriptor(edid::unused, "", 0);
    block += bytes({0});
    out.content = block + bytes({-edid::sum_of(block)});
    out.binary = true;
}

} // namespace panelctl
