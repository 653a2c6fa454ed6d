#pragma once

#include <numeric>
#include <string_view>

/// The layout of an EDID's base block (VESA E-EDID 1.4, section 3).
namespace panelctl::edid {

constexpr std::size_t block_size = 128;
constexpr std::string_view header{"\x00\xff\xff\xff\xff\xff\xff\x00", 8};
constexpr std::size_t first_descriptor = 54;
constexpr std::size_t descriptor_size = 18;
constexpr std::size_t extension_count = 126;

// A descriptor's tag.
constexpr int product_name = 0xfc;
constexpr int range_limits = 0xfd;
constexpr int free_text = 0xfe;
constexpr int unused = 0x10;

// The last byte of a detailed timing.
constexpr int interlaced = 0x80;
constexpr int separate_syncs = 0x18;
constexpr int vsync_high = 0x04;
constexpr int hsync_high = 0x02;

/// Zero for a sound block.
inline unsigned char sum_of(std::string_view block) {
    return static_cast<unsigned char>(std::accumulate(block.begin(), block.end(), 0));
}

} // namespace panelctl::edid
