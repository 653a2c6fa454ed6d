// Every word of every pattern can be read, and hides nothing, on a panel of any shape.

#include "render/canvas.hpp"
#include "render/font.hpp"
#include "unit/render/scenes.hpp"

#include <cmath>
#include <numeric>
#include <random>

namespace panelctl {
namespace {

bool meet(Rect a, Rect b) {
    return a.x < b.right() && b.x < a.right() && a.y < b.bottom() && b.y < a.bottom();
}

bool encloses(Rect outer, Rect inner) {
    return outer.x <= inner.x && inner.right() <= outer.right() && outer.y <= inner.y &&
           inner.bottom() <= outer.bottom();
}

bool crosses_ring(Rect box, Rect ring, int thickness) {
    const int left = box.x - ring.centre_x();
    const int top = box.y - ring.centre_y();
    const int right = left + box.width;
    const int bottom = top + box.height;
    const double nearest = std::hypot(std::clamp(0, left, right), std::clamp(0, top, bottom));
    const double furthest = std::hypot(std::max(-left, right), std::max(-top, bottom));
    const int radius = ring.width / 2;
    return nearest < radius && furthest > radius - thickness;
}

/// What is wrong with this line of text, if anything.
std::string_view flaw(const Canvas& canvas, const Mark& mark, const Text& text) {
    if (text.characters.ends_with(font::ellipsis) || !encloses(canvas.bounds(), mark.box))
        return "is cut";
    // Lines side by side need more room between them than letters have.
    const int gap = 2 * text.scale + 1;
    const Rect spaced{mark.box.x - gap, mark.box.y, mark.box.width + 2 * gap, mark.box.height};
    for (const Mark& other : canvas.marks()) {
        const Ring* ring = std::get_if<Ring>(&other.figure);
        if (ring && crosses_ring(mark.box, other.box, canvas.unit()))
            return "crosses a circle";
        if (!ring && &other != &mark && meet(spaced, other.box))
            return "runs into other text";
    }
    // It may stand within a plain field, as a gray step's number does.
    for (const Area& area : canvas.areas()) {
        const Colour* field = std::get_if<Colour>(&area.paint);
        if (meet(area.box, mark.box) &&
            !(field && *field != mark.colour && encloses(area.box, mark.box)))
            return "covers what is to be judged";
    }
    return {};
}

Strings lines_of(const Canvas& canvas) {
    Strings lines;
    for (const Mark& mark : canvas.marks())
        if (const Text* text = std::get_if<Text>(&mark.figure))
            lines.push_back(text->characters);
    return lines;
}

Canvas laid_out(std::string_view name, Scene scene, Point size,
                PixelFormat format = PixelFormat::xrgb8888) {
    scene.mode.h.active = size.x;
    scene.mode.v.active = size.y;
    Canvas canvas(size.x, size.y, format);
    lay_out(parse_pattern(name), scene, canvas);
    return canvas;
}

void expect_legible(const Canvas& canvas, std::string_view name) {
    for (const Mark& mark : canvas.marks()) {
        if (const Text* text = std::get_if<Text>(&mark.figure)) {
            EXPECT_EQ(flaw(canvas, mark, *text), "")
                << '"' << text->characters << "\" in " << name << " at " << canvas.bounds().width
                << 'x' << canvas.bounds().height;
        }
    }
}

/// The corners of the range, both sides of each change of layout, and a seeded scatter.
std::vector<Point> panel_sizes() {
    std::vector<Point> sizes{{240, 240},  {240, 320},  {320, 240},  {319, 240},  {295, 240},
                             {296, 240},  {479, 479},  {480, 480},  {800, 1280}, {1920, 480},
                             {480, 1920}, {1920, 240}, {240, 1920}, {3840, 2160}};
    std::mt19937 random(16);
    const auto side = [&](int most) -> int { return 240 + random() % (most - 239); };
    for (int round = 0; round < 60; ++round)
        for (const Point most : {Point{500, 500}, {1920, 480}, {480, 1920}, {1920, 1920}})
            sizes.push_back({side(most.x), side(most.y)});
    return sizes;
}

TEST(Text, IsWholeAndClearOfAllElseAtAnySize) {
    for (const auto& [panel, format] : {std::pair{"tcg104", PixelFormat::xrgb8888},
                                        {"tcg057", PixelFormat::xrgb8888},
                                        {"doh274", PixelFormat::rgb565}}) {
        Subject subject(panel);
        subject.scene.frame = subject.scene.missed = UINT32_MAX;
        for (const PatternInfo& info : patterns()) {
            const std::size_t lines =
                lines_of(laid_out(info.name, subject.scene, {1024, 768}, format)).size();
            for (const Point size : panel_sizes()) {
                const Canvas canvas = laid_out(info.name, subject.scene, size, format);
                EXPECT_EQ(lines_of(canvas).size(), lines) << info.name << " leaves text out";
                expect_legible(canvas, info.name);
                ASSERT_FALSE(HasFailure());
            }
        }
    }
}

TEST(Text, OfALongModelTakesTwoLines) {
    Subject subject("tcg104");
    for (const auto& [model, parts] :
         {std::pair{"Example Displays 7 inch WVGA EX070-T1",
                    Strings{"Example Displays 7 inch", "WVGA EX070-T1"}},
          {"An EX070WVGA-T1-0123456789-0123456789-0123456789",
           Strings{"An EX070WVGA-T1-01234567", "89-0123456789-0123456789"}}}) {
        subject.panel.model = model;
        EXPECT_THAT(lines_of(laid_out("card", subject.scene, {240, 240})),
                    testing::IsSupersetOf(parts));
        for (const Point size : panel_sizes())
            expect_legible(laid_out("card", subject.scene, size), "card");
    }
}

TEST(Text, ShowsOneMarkForEachCharacterThatTheFontLacks) {
    Subject subject("tcg104");
    subject.panel.model = "Größe\x7f 7″";
    EXPECT_THAT(lines_of(laid_out("card", subject.scene, {800, 600})),
                testing::Contains("Gr??e? 7?"));
}

TEST(Text, HasTheFontsDotsAtEachScale) {
    std::string all(font::ellipsis - ' ' + 1, ' ');
    std::iota(all.begin(), all.end(), ' ');
    for (const int scale : {1, 2, 3}) {
        // Each alone, since a line's height depends on its descenders.
        Canvas canvas(240 * scale, 240 * scale, PixelFormat::xrgb8888);
        canvas.fill(canvas.bounds(), blue);
        for (int i = 0; const char character : all) {
            canvas.text(canvas.bounds().column(i % 8, 8).row(i / 8, 12), {character, 'H'}, red);
            ++i;
        }
        Image expected{240 * scale, 240 * scale, std::vector(240 * 240 * scale * scale, blue)};
        Image actual = expected;
        for (const Mark& mark : canvas.marks()) {
            for (int y = 0; y < font::height * scale; ++y) {
                for (int x = 0; x < mark.box.width; ++x) {
                    const unsigned char character =
                        std::get<Text>(mark.figure).characters[x / scale / font::advance];
                    if (font::glyphs[y / scale][character] >> (x / scale % font::advance) & 1)
                        expected.row(mark.box.y + y)[mark.box.x + x] = red;
                }
            }
        }
        rasterise(canvas, nullptr, actual.surface(), best_kernels());
        EXPECT_EQ(canvas.marks().size(), all.size());
        EXPECT_TRUE(actual == expected) << "scale " << scale;
    }
}

TEST(Text, ThatCannotFitSaysSo) {
    Canvas canvas(100, 100, PixelFormat::xrgb8888);
    canvas.text({0, 0, 17, 12}, "102");
    canvas.text({0, 20, 16, 12}, "102");
    EXPECT_THAT(lines_of(canvas), ElementsAre("102", std::string{'1', font::ellipsis}));
}

} // namespace
} // namespace panelctl
