#include "render/link_bits.hpp"
#include "render/patterns/patterns.hpp"

namespace panelctl::layout {
namespace {

// Text here is white on black: 0xff and 0x00 are the codes that survive any order of bits.
// No line is longer than the 38 characters that fit a panel 240 pixels wide.

/// The whole canvas under a heading.
Rect page(Canvas& canvas, std::string heading) {
    const int margin = 4 * canvas.unit();
    return canvas.title(canvas.bounds().inset(margin), std::move(heading)).below(margin);
}

/// One of `count` titled strips of `page`.
Rect strip(Canvas& canvas, Rect page, int index, int count, std::string title) {
    const Rect room = canvas.title(page.row(index, count), std::move(title));
    return room.top(room.height - 4 * canvas.unit());
}

bool is_stored(PixelFormat format, int channel, int bit) {
    return format != PixelFormat::rgb565 || to_rgb565(bit_colour(channel, bit)) != 0;
}

/// The bit alone, over stripes that differ only in that bit.
void bit_patch(Canvas& canvas, Rect box, int channel, int bit) {
    const Colour step = bit_colour(channel, bit);
    const int width = std::max(1, (box.width + 4) / 5);
    const auto striped = [&](Rect where, Colour darker) {
        canvas.tile(where, {stripes(darker, width, darker + step, width)});
    };
    const Rect alone = box.row(0, 5);
    const Rect rest = box.below(alone.height);
    canvas.fill(alone, step);
    if (bit >= 5)
        return striped(rest, black);
    // A small step shows best on a dark gray, where it shifts the hue too. Even so it may be too
    // faint for the room, and that must not pass for a lost bit. So the lower half takes the same
    // step by a carry into the next bit, which doubles if this bit is lost.
    const Colour base = gray(1 << 6) | step << 1;
    striped(rest.row(0, 2), base);
    striped(rest.row(1, 2), base - step);
}

} // namespace

void mapping(Canvas& canvas, const Scene& scene) {
    // Each ramp is rotated the opposite way to one fault, and so is smooth under that fault alone.
    // No ramp can single out lost top bits, which only darken the first one: a white bar does.
    struct Cue {
        const char* verdict;
        int rotate;
    };
    static constexpr Cue lvds[] = {{"1: mapping right, if the bar is white", 0},
                                   {"2: VESA sent, panel expects JEIDA", 2},
                                   {"3: JEIDA sent, panel expects VESA", 6}};
    static constexpr Cue parallel[] = {{"1: wiring right, if the bar is white", 0},
                                       {"2: bits 0-5 wired in place of 2-7", 2}};
    const bool is_lvds = LinkBits(scene).is_lvds();
    std::span<const Cue> cues = is_lvds ? std::span<const Cue>(lvds) : parallel;
    const char* heading = "WHICH RAMP IS SMOOTH FROM END TO END?";
    if (set_up_by_kernel(scene.panel.link.type)) {
        // DSI and eDP send packets, in which no wire stands for a bit.
        cues = cues.first(1);
        heading = "IS THE RAMP SMOOTH FROM END TO END?";
    } else if (canvas.format() == PixelFormat::rgb565) {
        // The rotated ramps need the low bits.
        cues = cues.first(1);
        heading = "NOT SMOOTH? USE XRGB8888 TO SEE WHY";
    }

    const Rect room = page(canvas, heading);
    const int count = cues.size() + 1;
    for (int i = 0; const Cue& cue : cues)
        canvas.ramp(strip(canvas, room, i++, count, cue.verdict), {white, cue.rotate});
    canvas.fill(strip(canvas, room, count - 1, count,
                      is_lvds ? "Bar dark gray: 18 bits into 24"
                              : "Bar dark gray: top two bits not driven"),
                white);
}

void bits(Canvas& canvas, const Scene& scene) {
    const LinkBits link(scene);
    const int unit = canvas.unit();
    const int line = canvas.line_height();
    std::string heading = set_up_by_kernel(scene.panel.link.type) ? "BITS" : "BITS AND PINS";
    if (link.is_lvds())
        heading = fmt::format("BITS AND LANES IN {}{}", link.mapping(),
                              link.mapping_is_assumed() ? " (assumed)" : "");
    Rect room = page(canvas, std::move(heading));
    room.height -= line;
    canvas.text({room.x, room.bottom(), room.width, line},
                "Upper half flat, lower not: a lost bit");
    const std::string lane = room.width / link.depth() >= canvas.width_of(6) ? "lane" : "L";
    for (int channel = 0; channel < 3; ++channel) {
        for (int column = 0; column < link.depth(); ++column) {
            const int bit = 7 - column;
            const char pin = '0' + link.depth() - 1 - column;
            Rect cell = room.row(channel, 3).column(column, link.depth());
            cell = canvas.title(cell, {"RGB"[channel], pin});
            if (link.is_lvds())
                cell = canvas.title(cell.below(-3 * unit), lane + "0123"[link.lane(channel, bit)]);
            cell = cell.top(cell.height - line / 4).inset(unit);
            if (is_stored(canvas.format(), channel, bit))
                bit_patch(canvas, cell, channel, bit);
            else
                canvas.text(cell, "n/a");
        }
    }
}

void transitions(Canvas& canvas, const Scene& scene) {
    const LinkBits link(scene);
    const int unit = canvas.unit();
    const int lost_bits = 8 - link.depth();
    const Rect room = page(canvas, "BRIGHT LINES? TRY THE OTHER CLOCK EDGE");
    // Neighbouring codes that look the same and differ in nearly every bit.
    constexpr int upper_codes[] = {0x20, 0x40, 0x80, 0xc0};
    for (int column = 0; const int upper : upper_codes) {
        const int lower = upper - (1 << lost_bits);
        const Rect patches =
            canvas.title(room.column(column++, std::size(upper_codes)),
                         fmt::format("{:02X}/{:02X}", lower >> lost_bits, upper >> lost_bits));
        for (int row = 0; const Primary& channel : channels)
            canvas.tile(
                patches.row(row++, std::size(channels)).inset(unit),
                {stripes(gray(lower) & channel.colour, 4, gray(upper) & channel.colour, 4)});
    }
}

void odd_even(Canvas& canvas, const Scene& scene) {
    const bool two_channels = scene.panel.link.channels == 2;
    const Rect room = page(canvas, two_channels ? "WHICH HAS SINGLE LINES, NOT PAIRS?"
                                                : "FOR TWO CHANNELS; THIS PANEL HAS ONE");
    // A line two pixels wide that straddles two pairs splits when each pair is swapped, and one
    // that is drawn split closes up. `room` starts on a pair's first pixel.
    const auto lines = [&](int first, int second) {
        std::vector<Colour> colours(8 + 4 * canvas.unit(), black);
        colours[first] = colours[second] = white;
        return Tile{colours};
    };
    canvas.tile(strip(canvas, room, 0, 4, "1: the channels are in order"), lines(1, 2));
    canvas.tile(strip(canvas, room, 1, 4, "2: odd and even are swapped"), lines(0, 3));
    canvas.tile(strip(canvas, room, 2, 4, "Dark if channel 1 (odd) is dead"), {{white, black}});
    canvas.tile(strip(canvas, room, 3, 4, "Dark if channel 2 (even) is dead"), {{black, white}});
}

} // namespace panelctl::layout
