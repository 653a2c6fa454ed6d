#include "render/canvas.hpp"
#include "render/shapes.hpp"
#include "unit/render/scenes.hpp"

#include <climits>
#include <cmath>
#include <random>
#include <set>

namespace panelctl {
namespace {

/// A surface with room after each row, all filled with `junk`.
struct Buffer {
    Buffer(int width, int height, PixelFormat format, int padding, std::byte junk)
        : bytes(std::size_t(width + padding) * bytes_per_pixel(format) * height, junk),
          surface{bytes.data(), width, height, bytes.size() / height, format} {}

    std::vector<std::byte> bytes;
    Surface surface;
};

/// Kernels that follow what is done to one surface.
struct Spy {
    static inline Surface surface;
    static inline std::size_t written; ///< Bytes of pixels, without the padding.
    static inline int strays;          ///< Reads, and writes other than the next in order.

    static bool in_surface(const void* at) {
        return std::greater_equal<>()(at, surface.pixels) &&
               std::less<>()(at, surface.row(surface.height));
    }

    static void see(const void* out, const void* in, std::size_t bytes) {
        strays += in_surface(in);
        if (!in_surface(out))
            return;
        const bool packed = surface.pitch == surface.row_bytes();
        strays += out != surface.row(written / surface.row_bytes()) ||
                  (packed ? bytes % surface.row_bytes() != 0 : bytes != surface.row_bytes());
        written += bytes;
    }

    static constexpr Kernels kernels{
        "spy", [](void* out, std::uint32_t, std::size_t bytes) { see(out, nullptr, bytes); },
        [](void* out, const void* in, std::size_t bytes) { see(out, in, bytes); },
        [](Colour* out, Ramp, std::size_t count) { see(out, nullptr, count * 4); },
        [](void* out, const Colour* in, std::size_t count) { see(out, in, count * 2); }};
};

std::vector<Pattern> everything(int width, int height) {
    std::vector<Pattern> all;
    for (const PatternInfo& info : patterns())
        all.push_back(parse_pattern(info.name));
    const auto noise = std::make_shared<Image>(Image::black(width, height));
    std::minstd_rand random(1);
    std::ranges::generate(noise->pixels, [&] { return random() & white; });
    all.push_back({"noise.png", noise});
    all.push_back({"noise.png", noise, Point{width / 2, 1}});
    all.push_back({"flicker", nullptr, Point{width - 1, height - 1}});
    return all;
}

TEST(Draw, WritesEachRowOnceInOrderAndReadsNone) {
    const Subject subject("tcg104");
    for (const Pattern& pattern : everything(333, 250)) {
        for (const PixelFormat format : pixel_formats) {
            for (const int padding : {0, 5}) {
                const Buffer buffer(333, 250, format, padding, std::byte{0x77});
                Spy::surface = buffer.surface;
                Spy::written = Spy::strays = 0;
                draw(pattern, subject.scene, buffer.surface, Spy::kernels);
                EXPECT_EQ(Spy::strays, 0) << pattern.name;
                EXPECT_EQ(Spy::written, buffer.surface.row_bytes() * 250) << pattern.name;
                // The spy stores nothing, so this shows that nothing went round it.
                EXPECT_TRUE(buffer.bytes == std::vector(buffer.bytes.size(), std::byte{0x77}));
            }
        }
    }
}

TEST(Draw, GivesTheSamePictureWithAnyKernelsAndPitchAtAnySize) {
    const Subject subject("doh274");
    for (const auto [width, height] :
         {Point{16, 16}, {17, 31}, {97, 64}, {240, 320}, {8192, 16}, {16, 2048}}) {
        for (const Pattern& pattern : everything(width, height)) {
            for (const PixelFormat format : pixel_formats) {
                const Buffer packed(width, height, format, 0, std::byte{0x00});
                const Buffer padded(width, height, format, 3, std::byte{0xff});
                draw(pattern, subject.scene, packed.surface, scalar_kernels);
                draw(pattern, subject.scene, padded.surface);
                int wrong_rows = 0;
                for (int y = 0; y < height; ++y)
                    wrong_rows += std::memcmp(packed.surface.row(y), padded.surface.row(y),
                                              packed.surface.row_bytes()) != 0;
                EXPECT_EQ(wrong_rows, 0) << pattern.name << ' ' << width << 'x' << height;
            }
        }
    }
}

TEST(Draw, ReachesTheLargestSize) {
    const Subject subject("tcg104");
    // With no pitch all rows share one row's memory, which ends up holding the last.
    Image last = Image::black(8192, 1);
    Surface surface = last.surface();
    surface.height = 8192;
    surface.pitch = 0;
    for (const PatternInfo& info : patterns()) {
        std::ranges::fill(last.pixels, ~white);
        draw(parse_pattern(info.name), subject.scene, surface);
        EXPECT_LE(std::ranges::max(last.pixels), white) << info.name;
    }
}

template <class Pixel>
void check_against_painting_every_row_from_nothing(PixelFormat format) {
    std::mt19937 random(7);
    const auto between = [&](int least, int most) -> int {
        return least + static_cast<int>(random() % (most - least + 1));
    };
    const auto colour = [&]() -> Colour { return random() & white; };
    for (int round = 0; round < 100; ++round) {
        Canvas canvas(90, 70, format);
        const auto box = [&] {
            return Rect{between(-20, 90), between(-20, 70), between(-5, 120), between(-5, 60)};
        };
        for (int i = 0; i < 3; ++i) {
            canvas.fill(box(), colour());
            canvas.ramp(box(), {colour(), between(0, 7)});
            canvas.tile(box(), {{colour(), colour(), colour()},
                                std::vector<Colour>(between(0, 1), colour())});
            canvas.ring(between(20, 70), between(0, 70), between(0, 40), colour());
            canvas.text(box(), "Wg_\xff|8", colour());
        }
        canvas.crosshair(between(0, 89), between(0, 69));

        std::vector<Pixel> expected(90 * 70);
        std::vector<Pixel> actual = expected;
        Colour scratch[90];
        for (int y = 0; y < 70; ++y) {
            const std::span line(&expected[90 * y], 90);
            for (const Area& area : canvas.areas())
                if (y >= area.box.y && y < area.box.bottom())
                    shapes::paint(area, y % 2, line, scratch, scalar_kernels);
            const std::vector clean(line.begin(), line.end());
            for (const Mark& mark : canvas.marks())
                if (y >= mark.box.y && y < mark.box.bottom())
                    shapes::Pen<Pixel>(&mark).paint(y, line, clean.data());
        }
        rasterise(canvas, nullptr,
                  {reinterpret_cast<std::byte*>(actual.data()), 90, 70, 90 * sizeof(Pixel), format},
                  best_kernels());
        ASSERT_TRUE(actual == expected) << name_of(format) << ", round " << round;
    }
}

TEST(Raster, MatchesPaintingEveryRowFromNothing) {
    check_against_painting_every_row_from_nothing<Colour>(PixelFormat::xrgb8888);
    check_against_painting_every_row_from_nothing<Rgb565>(PixelFormat::rgb565);
}

TEST(Rgb565, IsTheSamePictureWithoutItsLowBits) {
    const Subject subject("tcg104");
    for (const Pattern& pattern : everything(333, 250)) {
        // These two are laid out for the bits that there are.
        if (pattern.name == "bits" || pattern.name == "mapping")
            continue;
        Image expected = Image::black(333, 250);
        draw(pattern, subject.scene, expected.surface());
        for (Colour& pixel : expected.pixels)
            pixel = from_rgb565(to_rgb565(pixel));
        const Buffer narrow(333, 250, PixelFormat::rgb565, 0, std::byte{0x77});
        draw(pattern, subject.scene, narrow.surface);
        EXPECT_TRUE(read_back(narrow.surface) == expected) << pattern.name;
    }
}

TEST(Ring, HoldsThePixelsWhoseCentresLieBetweenItsEdges) {
    for (const auto [side, radius] : {Point{16, 1}, {16, 7}, {240, 112}, {720, 2}, {720, 337}}) {
        Canvas canvas(side, side, PixelFormat::xrgb8888);
        canvas.ring(side / 2, side / 2, radius, white);
        Image image = Image::black(side, side);
        rasterise(canvas, nullptr, image.surface(), best_kernels());
        int wrong = 0;
        for (int y = 0; y < side; ++y) {
            for (int x = 0; x < side; ++x) {
                const double distance = std::hypot(x + 0.5 - side / 2.0, y + 0.5 - side / 2.0);
                wrong += (image.row(y)[x] == white) !=
                         (distance < radius && distance > radius - canvas.unit());
            }
        }
        EXPECT_EQ(wrong, 0) << "radius " << radius;
    }
}

TEST(Ramp, RisesFromBlackToFullAndSkipsNoLevelWhereThereIsRoom) {
    for (const std::size_t width : {2, 16, 255, 256, 257, 320, 800, 4097, 8191, 8192}) {
        std::vector<Colour> row(width);
        scalar_kernels.ramp(row.data(), {blue}, width);
        EXPECT_EQ(row.front(), 0U) << width;
        EXPECT_EQ(row.back(), 255U) << width;
        EXPECT_TRUE(std::ranges::is_sorted(row)) << width;
        EXPECT_EQ(std::set(row.begin(), row.end()).size(), std::min<std::size_t>(width, 256));
    }
}

TEST(Rgb565, KeepsTheTopBitsAndReadsBackToFullLevel) {
    const Subject subject("tcg057");
    for (const auto& [name, stored, seen] : {std::tuple{"white", 0xffff, white},
                                             {"red", 0xf800, red},
                                             {"green", 0x07e0, green},
                                             {"#87430f", 0x8201, 0x844108}}) {
        std::uint16_t pixels[16 * 16];
        const Surface surface{reinterpret_cast<std::byte*>(pixels), 16, 16, 32,
                              PixelFormat::rgb565};
        draw(parse_pattern(name), subject.scene, surface);
        EXPECT_THAT(pixels, testing::Each(stored));
        EXPECT_THAT(read_back(surface).pixels, testing::Each(seen));
    }
}

TEST(Names, AreTakenAsPeopleWriteThem) {
    for (const auto& [written, name] : {std::pair{"Odd-Even", "odd-even"},
                                        {" RED ", "red"},
                                        {"grey", "gray"},
                                        {"#FF8000", "#ff8000"},
                                        {"#f80", "#ff8800"},
                                        {"ff8000", "#ff8000"},
                                        {"0xFF8000", "#ff8000"}})
        EXPECT_EQ(parse_pattern(written).name, name);
    for (const auto& [written, advice] : {std::pair{"smtpe", "smpte"},
                                          {"", "card"},
                                          {"#ff80", "six hex digits"},
                                          {"#-f8000", "six hex digits"},
                                          {"#xyz", "six hex digits"}})
        EXPECT_THAT(message_of(Exit::bad_input, [text = written] { parse_pattern(text); }),
                    HasSubstr(advice));
}

TEST(Picture, OfAnotherSizeIsRefused) {
    const Pattern small{"small.png", std::make_shared<Image>(Image::black(16, 16))};
    EXPECT_THAT(message_of(Exit::bad_input, [&] { Subject("tcg057").picture(small); }),
                HasSubstr("small.png is 16x16"));
}

TEST(Card, HasADifferentOnePixelEdgeOnEachSide) {
    for (const char* panel : {"tcg057", "tcg104", "doh274"}) {
        const Image card = Subject(panel).picture("card");
        const int x = card.width * 3 / 4;
        const int y = card.height / 4;
        const Colour* across = card.row(y);
        EXPECT_THAT((std::array{card.row(0)[x], across[0], across[card.width - 1],
                                card.row(card.height - 1)[x]}),
                    ElementsAre(white, yellow, cyan, magenta));
        EXPECT_THAT((std::array{card.row(1)[x], across[1], across[card.width - 2],
                                card.row(card.height - 2)[x]}),
                    testing::Each(black));
    }
}

TEST(Motion, AloneChangesWithTheFrameAndShowsMisses) {
    Subject subject("tcg057");
    for (const PatternInfo& info : patterns()) {
        subject.scene.frame = subject.scene.missed = 0;
        const Image first = subject.picture(info.name);
        subject.scene.missed = 1;
        const Image missed = subject.picture(info.name);
        subject.scene.frame = UINT64_MAX;
        const Image later = subject.picture(info.name);
        const bool moves = parse_pattern(info.name).moves();
        EXPECT_EQ(moves, info.name == "motion");
        EXPECT_EQ(first != missed, moves) << info.name;
        EXPECT_EQ(!std::equal(first.row(0), first.row(1), later.row(0)), moves) << info.name;
    }
}

TEST(Points, AreTheDatasheetsFive) {
    const Subject subject("tcg121");
    Canvas canvas(800, 600, PixelFormat::xrgb8888);
    lay_out(parse_pattern("points"), subject.scene, canvas);
    std::set<std::pair<int, int>> centres;
    for (const Mark& mark : canvas.marks())
        if (std::holds_alternative<Ring>(mark.figure))
            centres.emplace(mark.box.centre_x(), mark.box.centre_y());
    EXPECT_EQ(centres,
              (decltype(centres){{200, 150}, {600, 150}, {400, 300}, {200, 450}, {600, 450}}));
}

TEST(Crosshair, ContrastsAndLeavesThePixelAndItsNeighbours) {
    const Subject subject("tcg057");
    for (const auto& [name, field, arm] : {std::tuple{"black", black, white},
                                           {"white", white, black},
                                           {"blue", blue, white},
                                           {"green", green, black}}) {
        const Image image = subject.picture({name, nullptr, Point{100, 50}});
        for (int y = 47; y <= 53; ++y)
            EXPECT_THAT(std::vector(image.row(y) + 97, image.row(y) + 104), testing::Each(field));
        EXPECT_THAT((std::array{image.row(50)[90], image.row(50)[110], image.row(40)[100],
                                image.row(60)[100]}),
                    testing::Each(arm));
    }
    EXPECT_TRUE(subject.picture({"red", nullptr, Point{INT_MAX, INT_MIN}}) ==
                subject.picture("red"));
}

} // namespace
} // namespace panelctl
