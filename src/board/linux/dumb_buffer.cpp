#include "board/linux/dumb_buffer.hpp"

#include <drm_fourcc.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

namespace panelctl {

DumbBuffer::DumbBuffer(int card_fd, int width, int height, PixelFormat format)
    : card_fd_(card_fd), surface_{nullptr, width, height, 0, format} {
    const auto require = [&](bool done, const char* step) {
        if (done)
            return;
        const int code = errno;
        free();
        throw os_failure(code, "cannot {} a {}x{} {} buffer{}", step, width, height,
                         name_of(format),
                         code == ENOMEM ? " (is the kernel's cma= large enough?)" : "");
    };

    drm_mode_create_dumb create{};
    create.width = width;
    create.height = height;
    create.bpp = 8 * bytes_per_pixel(format);
    require(drmIoctl(card_fd, DRM_IOCTL_MODE_CREATE_DUMB, &create) == 0, "allocate");
    handle_ = create.handle;
    size_ = static_cast<std::size_t>(create.size);
    surface_.pitch = create.pitch;

    const std::array<std::uint32_t, 4> handles{handle_};
    const std::array<std::uint32_t, 4> pitches{create.pitch};
    const std::array<std::uint32_t, 4> offsets{};
    const auto fourcc = format == PixelFormat::rgb565 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888;
    require(drmModeAddFB2(card_fd, width, height, fourcc, handles.data(), pitches.data(),
                          offsets.data(), &framebuffer_id_, 0) == 0,
            "register");

    drm_mode_map_dumb map{};
    map.handle = handle_;
    require(drmIoctl(card_fd, DRM_IOCTL_MODE_MAP_DUMB, &map) == 0, "map");
    void* pixels = ::mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_SHARED, card_fd,
                          static_cast<off_t>(map.offset));
    require(pixels != MAP_FAILED, "map");
    surface_.pixels = static_cast<std::byte*>(pixels);
}

void DumbBuffer::free() {
    if (surface_.pixels)
        ::munmap(surface_.pixels, size_);
    if (framebuffer_id_)
        drmModeRmFB(card_fd_, framebuffer_id_);
    if (handle_) {
        drm_mode_destroy_dumb destroy{handle_};
        drmIoctl(card_fd_, DRM_IOCTL_MODE_DESTROY_DUMB, &destroy);
    }
}

} // namespace panelctl
