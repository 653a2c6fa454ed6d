#include "render/image.hpp"

#include <png.h>

#include <bit>

namespace panelctl {
namespace {

static_assert(std::endian::native == std::endian::little,
              "a Colour must lie in memory as DRM's XRGB8888 does: blue, green, red");

/// Owns libpng's state for one file.
class Codec {
public:
    enum class Direction { read, write };

    explicit Codec(Direction direction) : direction_(direction) {
        const auto create =
            direction == Direction::read ? png_create_read_struct : png_create_write_struct;
        png = create(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, const char*) {});
        info = png_create_info_struct(png);
        if (!info) {
            destroy();
            throw std::bad_alloc();
        }
    }
    Codec(const Codec&) = delete;
    ~Codec() { destroy(); }

    /// False if libpng failed. It then jumps out of `calls`, which must therefore own nothing.
    template <class Calls>
    bool attempt(Calls calls) {
        if (setjmp(png_jmpbuf(png)))
            return false;
        calls();
        return true;
    }

    png_structp png;
    png_infop info;
    std::string problem;

private:
    static void fail(png_structp png, const char* message) {
        static_cast<Codec*>(png_get_error_ptr(png))->problem = message;
        png_longjmp(png, 1);
    }

    void destroy() {
        if (direction_ == Direction::read)
            png_destroy_read_struct(&png, &info, nullptr);
        else
            png_destroy_write_struct(&png, &info);
    }

    Direction direction_;
};

void take_bytes(png_structp png, png_bytep out, std::size_t count) {
    auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
    if (rest.size() < count)
        png_error(png, "it ends early");
    rest.remove_prefix(rest.copy(reinterpret_cast<char*>(out), count));
}

void append_bytes(png_structp png, png_bytep bytes, std::size_t count) {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<char*>(bytes), count);
}

Colour over_black(std::uint32_t argb) {
    const std::uint32_t alpha = argb >> 24;
    if (alpha == 0xff)
        return argb & 0xffffff;
    Colour colour = 0;
    for (const int shift : {0, 8, 16})
        colour |= ((argb >> shift & 0xff) * alpha + 127) / 255 << shift;
    return colour;
}

} // namespace

std::string encode_png(const Image& image) {
    std::string bytes;
    Codec codec(Codec::Direction::write);
    const bool written = codec.attempt([&] {
        png_set_write_fn(codec.png, &bytes, append_bytes, [](png_structp) {});
        png_set_IHDR(codec.png, codec.info, image.width, image.height, 8, PNG_COLOR_TYPE_RGB,
                     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
        // Most rows of a pattern repeat the one above, so trying other filters only costs time.
        png_set_filter(codec.png, PNG_FILTER_TYPE_DEFAULT, PNG_FILTER_UP);
        png_write_info(codec.png, codec.info);
        png_set_bgr(codec.png);
        png_set_filler(codec.png, 0, PNG_FILLER_AFTER);
        for (int y = 0; y < image.height; ++y)
            png_write_row(codec.png, reinterpret_cast<png_const_bytep>(image.row(y)));
        png_write_end(codec.png, nullptr);
    });
    if (!written)
        throw failure("cannot encode a PNG: {}", codec.problem);
    return bytes;
}

Image decode_png(std::string_view bytes, std::string_view name) {
    if (!bytes.starts_with("\x89PNG"))
        throw bad_input("{}: not a PNG file. Save the picture as PNG.", name);

    Codec codec(Codec::Direction::read);
    const auto read = [&](auto calls) {
        if (!codec.attempt(calls))
            throw bad_input("{}: damaged PNG file: {}. Save or copy it again.", name,
                            codec.problem);
    };

    read([&] {
        png_set_read_fn(codec.png, &bytes, take_bytes);
        png_set_user_limits(codec.png, PNG_UINT_31_MAX, PNG_UINT_31_MAX); // Ours are below.
        // Skips every chunk that holds no pixels: compressed text can unpack to any size.
        png_set_keep_unknown_chunks(codec.png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
        png_read_info(codec.png, codec.info);
    });
    const std::uint32_t width = png_get_image_width(codec.png, codec.info);
    const std::uint32_t height = png_get_image_height(codec.png, codec.info);
    if (width > limits::png_side || height > limits::png_side ||
        width * height > limits::png_pixels)
        throw bad_input("{}: {}x{} is past the limit of {} pixels each way and {} million in all. "
                        "Scale it down first.",
                        name, width, height, limits::png_side, limits::png_pixels / 1'000'000);

    Image image = Image::black(width, height);
    read([&] {
        png_set_expand(codec.png);
        png_set_scale_16(codec.png);
        png_set_gray_to_rgb(codec.png);
        png_set_bgr(codec.png);
        png_set_add_alpha(codec.png, 0xff, PNG_FILLER_AFTER);
        const int passes = png_set_interlace_handling(codec.png);
        png_read_update_info(codec.png, codec.info);
        for (int pass = 0; pass < passes; ++pass)
            for (int y = 0; y < image.height; ++y)
                png_read_row(codec.png, reinterpret_cast<png_bytep>(image.row(y)), nullptr);
        png_read_end(codec.png, nullptr);
    });
    for (Colour& pixel : image.pixels)
        pixel = over_black(pixel);
    return image;
}

} // namespace panelctl
