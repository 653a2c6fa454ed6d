#include "render/image.hpp"

#include <array>
#include <cmath>

namespace panelctl {
namespace {

/// The source pixels that make one scaled pixel, along one axis.
struct Taps {
    int first;
    std::vector<float> weights;
};

/// A tent filter: bilinear when enlarging, and wide enough to miss no pixel when reducing.
std::vector<Taps> tent_filter(int from, int to) {
    const double ratio = static_cast<double>(from) / to;
    const double radius = std::max(ratio, 1.0);
    std::vector<Taps> filter;
    for (int i = 0; i < to; ++i) {
        const double centre = (i + 0.5) * ratio - 0.5;
        Taps taps{std::max(0, static_cast<int>(std::ceil(centre - radius))), {}};
        const int last = std::min(from - 1, static_cast<int>(centre + radius));
        float sum = 0;
        for (int source = taps.first; source <= last; ++source)
            sum += taps.weights.emplace_back(1 - std::abs(source - centre) / radius);
        for (float& weight : taps.weights)
            weight /= sum;
        filter.push_back(std::move(taps));
    }
    return filter;
}

Image scaled(const Image& image, int width, int height) {
    const std::vector<Taps> across = tent_filter(image.width, width);
    Image result = Image::black(width, height);
    Colour* out = result.pixels.data();
    std::vector<std::array<float, 3>> blend;
    for (const Taps& down : tent_filter(image.height, height)) {
        blend.assign(image.width, {});
        for (int y = down.first; const float weight : down.weights) {
            const Colour* row = image.row(y++);
            for (int x = 0; x < image.width; ++x)
                for (int channel = 0; channel < 3; ++channel)
                    blend[x][channel] += weight * (row[x] >> 8 * channel & 0xff);
        }
        for (const Taps& taps : across) {
            for (int channel = 0; channel < 3; ++channel) {
                float level = 0;
                for (int x = taps.first; const float weight : taps.weights)
                    level += weight * blend[x++][channel];
                *out |= std::clamp(std::lround(level), 0L, 255L) << 8 * channel;
            }
            ++out;
        }
    }
    return result;
}

} // namespace

Image Image::black(int width, int height) {
    return {width, height, std::vector<Colour>(std::size_t(width) * height)};
}

Surface Image::surface() {
    return {reinterpret_cast<std::byte*>(pixels.data()), width, height, width * sizeof(Colour),
            PixelFormat::xrgb8888};
}

Image read_back(const Surface& surface) {
    Image image = Image::black(surface.width, surface.height);
    std::vector<Rgb565> narrow(surface.width);
    for (int y = 0; y < surface.height; ++y) {
        Colour* row = image.row(y);
        if (surface.format == PixelFormat::rgb565) {
            std::memcpy(narrow.data(), surface.row(y), surface.row_bytes());
            std::transform(narrow.begin(), narrow.end(), row, from_rgb565);
        } else {
            std::memcpy(row, surface.row(y), surface.row_bytes());
            std::for_each(row, row + image.width, [](Colour& pixel) { pixel &= 0xffffff; });
        }
    }
    return image;
}

Image centred(const Image& image, int width, int height) {
    const int columns = std::min(width, image.width);
    const int rows = std::min(height, image.height);
    Image result = Image::black(width, height);
    for (int y = 0; y < rows; ++y)
        std::copy_n(image.row((image.height - rows) / 2 + y) + (image.width - columns) / 2, columns,
                    result.row((height - rows) / 2 + y) + (width - columns) / 2);
    return result;
}

Image fitted(const Image& image, int width, int height) {
    const double factor = std::min(static_cast<double>(width) / image.width,
                                   static_cast<double>(height) / image.height);
    const auto scale = [factor](int size) { return std::max<int>(1, std::lround(size * factor)); };
    return centred(scaled(image, scale(image.width), scale(image.height)), width, height);
}

Image turned_clockwise(Image image, int degrees) {
    if (degrees >= 180)
        std::ranges::reverse(image.pixels);
    if (degrees % 180 == 0)
        return image;
    Image result = Image::black(image.height, image.width);
    for (int y = 0; y < result.height; ++y)
        for (int x = 0; x < result.width; ++x)
            result.row(y)[x] = image.row(image.height - 1 - x)[y];
    return result;
}

} // namespace panelctl
