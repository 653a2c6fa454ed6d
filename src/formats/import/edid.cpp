#include "formats/edid.hpp"
#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

constexpr const char* bad_checksum = "the EDID's checksum is wrong, so it may be damaged";

/// A block or a descriptor, to be read as numbers.
struct Bytes {
    std::string_view data;

    int operator[](std::size_t index) const { return static_cast<unsigned char>(data[index]); }

    /// A 12-bit value whose top four bits share a byte with another's.
    int wide(std::size_t low, std::size_t shared, int shift) const {
        return (*this)[low] | ((*this)[shared] >> shift & 0xf) << 8;
    }
};

/// The descriptors from `start` to the end of the block.
std::vector<Bytes> descriptors_of(std::string_view block, std::size_t start) {
    std::vector<Bytes> descriptors;
    for (; start + edid::descriptor_size < block.size(); start += edid::descriptor_size)
        descriptors.push_back({block.substr(start, edid::descriptor_size)});
    return descriptors;
}

bool is_timing(const Bytes& descriptor) {
    return descriptor[0] != 0 || descriptor[1] != 0;
}

SourceAxis axis_of(int active, int blanking, int front_porch, int sync) {
    return SourceAxis::from_counts(active, front_porch, sync, blanking - front_porch - sync);
}

void read_detailed_timing(const Bytes& d, SourceTiming& timing) {
    const auto top = [&](int shift) { return d[11] >> shift & 3; };
    timing.h = axis_of(d.wide(2, 4, 4), d.wide(3, 4, 0), d[8] | top(6) << 8, d[9] | top(4) << 8);
    timing.v = axis_of(d.wide(5, 7, 4), d.wide(6, 7, 0), d[10] >> 4 | top(2) << 4,
                       (d[10] & 0xf) | top(0) << 4);
    timing.set_clock({.typ = 10.0 * (d[0] | d[1] << 8)}, "kHz");
    timing.set_size(d.wide(12, 14, 4), d.wide(13, 14, 0));
    if (d[15] != 0 || d[16] != 0)
        timing.unread.insert("the borders");
    timing.progressive = (d[17] & edid::interlaced) == 0;
    if ((d[17] & edid::separate_syncs) == edid::separate_syncs) {
        timing.h.sync_high = (d[17] & edid::hsync_high) != 0;
        timing.v.sync_high = (d[17] & edid::vsync_high) != 0;
    }
}

/// Keeps each limit that the timing itself is within. They are rounded, and often wrong.
void read_range_limits(const Bytes& d, SourceTiming& timing) {
    const auto rates = [&](std::size_t at, int shift) -> Range {
        const int offsets = d[4] >> shift & 3;
        return {.min = d[at] + (offsets == 3 ? 255 : 0),
                .max = d[at + 1] + (offsets >= 2 ? 255 : 0)};
    };
    const Mode mode = timing.mode();
    if (const Range hz = rates(5, 0);
        hz.min >= 1 && hz.min < hz.max && hz.allows(mode.refresh_hz()))
        timing.refresh_hz = hz;
    if (const Range khz = rates(7, 2);
        khz.min >= 1 && khz.min < khz.max && khz.allows(mode.line_khz()))
        timing.line_khz = khz;
    if (const double most_hz = 1e7 * d[9]; most_hz >= timing.clock_hz.typ)
        timing.clock_hz.max = most_hz;
}

void read_product(const Bytes& base, SourceTiming& timing) {
    for (const int shift : {10, 5, 0})
        timing.vendor += static_cast<char>('@' + ((base[8] << 8 | base[9]) >> shift & 0x1f));
    const bool has_depth = base[19] >= 4 && (base[20] & 0x80) != 0;
    if (has_depth && (base[20] & 0xf) == 5 && !timing.link) // DisplayPort.
        timing.link = Link::Type::edp;
    if (const int depth = base[20] >> 4 & 7; has_depth && (depth == 1 || depth == 2))
        timing.bits = depth == 1 ? 6 : 8;

    // A laptop panel has no product name: its last free text is its part number.
    bool named = false;
    for (const Bytes& descriptor : descriptors_of(base.data, edid::first_descriptor)) {
        const int tag = is_timing(descriptor) ? edid::unused : descriptor[3];
        const std::string_view text = descriptor.data.substr(5);
        if (tag == edid::product_name || (tag == edid::free_text && !named))
            timing.model = ascii(trim(text.substr(0, text.find_first_of({"\n\0", 2}))));
        named = named || tag == edid::product_name;
    }
}

/// The size of the EDID that `bytes` start with, as far as they go.
std::size_t edid_size(std::string_view bytes) {
    std::size_t size = edid::block_size;
    const int extensions = bytes.size() < size ? 0 : Bytes{bytes}[edid::extension_count];
    for (int i = 0; i < extensions && size + edid::block_size <= bytes.size() &&
                    !bytes.substr(size).starts_with(edid::header);
         ++i)
        size += edid::block_size;
    return std::min(size, bytes.size());
}

/// The line's longest run of hex words of one length. That passes over a log's prefix, and a
/// dump's offset and text columns.
std::string bytes_in(const TextLine& line) {
    std::string best;
    std::string run;
    std::size_t width = 0;
    for (const std::string_view word : words_of(line.text, ",;{}[]\"")) {
        const bool has_prefix = word.size() > 2 && equal_ignoring_case(word.substr(0, 2), "0x");
        const auto bytes = from_hex(word.substr(has_prefix ? 2 : 0));
        if (!bytes || word.size() != std::exchange(width, word.size())) {
            if (run.size() > best.size())
                best = run;
            run.clear();
        }
        run += bytes.value_or("");
    }
    return run.size() > best.size() ? run : best;
}

void read_blocks(std::string_view bytes, const std::string& file, std::optional<Link::Type> link,
                 SourceTimings& found) {
    if (bytes.size() < edid::block_size)
        throw bad_input("{}: the EDID is cut off after {} of its {} bytes", file, bytes.size(),
                        edid::block_size);
    int count = 0;
    const std::size_t size = edid_size(bytes);
    for (std::size_t at = 0; at < size; at += edid::block_size) {
        const Bytes block{bytes.substr(at, edid::block_size)};
        // Of the extensions, CTA-861's has more timings, from the offset in its third byte.
        if (at > 0 && (block[0] != 0x02 || block[2] < 4))
            continue;
        for (const Bytes& descriptor :
             descriptors_of(block.data, at == 0 ? edid::first_descriptor : block[2])) {
            if (!is_timing(descriptor))
                continue;
            ++count;
            SourceTiming start{.format = "EDID",
                               .place = file,
                               .name = fmt::format("DTD {}", count),
                               .preferred = count == 1,
                               .link = link};
            if (edid::sum_of(block.data) != 0)
                start.warnings.emplace_back(bad_checksum);
            const Bytes base{bytes.substr(0, edid::block_size)};
            read_product(base, start);
            add_timing(found, start,
                       [&](SourceTiming& timing) { read_detailed_timing(descriptor, timing); });
            for (const Bytes& other : descriptors_of(base.data, edid::first_descriptor))
                if (!is_timing(other) && other[3] == edid::range_limits &&
                    found.back().fault.empty())
                    read_range_limits(other, found.back());
            if (!found.back().fault.empty() && !start.warnings.empty())
                found.back().fault = bad_checksum;
        }
    }
}

} // namespace

void read_edid(const Source& source, SourceTimings& found) {
    read_blocks(source.text, source.name, std::nullopt, found);
    if (found.empty())
        throw bad_input("{}: the EDID has no detailed timing", source.name);
}

void read_edid_hex(const Source& source, SourceTimings& found) {
    std::string bytes;
    std::optional<Link::Type> link;
    std::map<std::size_t, std::optional<Link::Type>> links{{0, std::nullopt}}; // From which byte.
    for_each_line(source, [&](const TextLine& line) {
        follow_connectors(line, link);
        if (link != links.rbegin()->second)
            links[bytes.size()] = link;
        bytes += bytes_in(line);
    });
    for (std::size_t at = 0; (at = bytes.find(edid::header, at)) != std::string::npos;) {
        const std::string_view rest = std::string_view(bytes).substr(at);
        const Bytes base{rest.substr(0, edid::block_size)};
        // Other numbers can spell the header, so the checksum or the version must be right too.
        const bool is_edid = base.data.size() == edid::block_size &&
                             (edid::sum_of(base.data) == 0 || (base[18] == 1 && base[19] <= 4));
        if (is_edid || (rest.size() < edid::block_size && found.empty())) // A cut-off one throws.
            read_blocks(rest, source.name, std::prev(links.upper_bound(at))->second, found);
        at += edid_size(rest);
    }
}

} // namespace panelctl
