// Preloaded into panelctl, it makes vkms answer as another display driver does. $QUIRK says which.

#include <sys/syscall.h>
#include <unistd.h>
#include <xf86drm.h>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>
#include <string_view>

namespace {

bool has_quirk(std::string_view name) {
    const char* quirk = std::getenv("QUIRK");
    return quirk && name == quirk;
}

int real_ioctl(int fd, unsigned request, void* argument) {
    return static_cast<int>(::syscall(SYS_ioctl, fd, request, argument));
}

template <class Type>
Type* at(std::uint64_t address) {
    return reinterpret_cast<Type*>(address); // NOLINT(performance-no-int-to-ptr): the ioctls' ABI.
}

/// stm sets the pixel clock whenever it checks a mode. This prints each clock that it would set.
void print_clock(unsigned request, const void* argument) {
    static unsigned khz = 0;
    if (request == DRM_IOCTL_MODE_CREATEPROPBLOB)
        khz =
            at<drm_mode_modeinfo>(static_cast<const drm_mode_create_blob*>(argument)->data)->clock;
    if (request != DRM_IOCTL_MODE_ATOMIC)
        return;
    const std::uint32_t flags = static_cast<const drm_mode_atomic*>(argument)->flags;
    if (flags & DRM_MODE_ATOMIC_TEST_ONLY)
        std::fprintf(stderr, "a test sets %u kHz\n", khz);
}

/// On tidss every primary plane fits every CRTC. This lists a CRTC and a primary plane in front of
/// the real ones. They read as those do, but a commit that uses the false plane fails.
int as_second_of_two_crtcs(int fd, unsigned request, void* argument) {
    constexpr std::uint32_t false_crtc = 9998;
    constexpr std::uint32_t false_plane = 9999;
    static std::uint32_t real_plane = 0;
    const auto prepend = [](std::uint32_t id, std::uint64_t list, std::uint32_t& count) {
        if (list) {
            std::memmove(at<std::uint32_t>(list) + 1, at<std::uint32_t>(list), count * sizeof id);
            *at<std::uint32_t>(list) = id;
        }
        ++count;
    };
    auto* plane = static_cast<drm_mode_get_plane*>(argument);
    auto* object = static_cast<drm_mode_obj_get_properties*>(argument);
    if (request == DRM_IOCTL_MODE_GETPLANE && plane->plane_id == false_plane)
        plane->plane_id = real_plane;
    if (request == DRM_IOCTL_MODE_OBJ_GETPROPERTIES && object->obj_id == false_plane)
        object->obj_id = real_plane;
    if (request == DRM_IOCTL_WAIT_VBLANK)
        *static_cast<unsigned*>(argument) &= ~DRM_VBLANK_HIGH_CRTC_MASK;

    const int result = real_ioctl(fd, request, argument);
    if (request == DRM_IOCTL_MODE_GETPLANE)
        plane->possible_crtcs = 0b11;
    if (request == DRM_IOCTL_MODE_GETENCODER)
        static_cast<drm_mode_get_encoder*>(argument)->possible_crtcs = 0b10;
    if (auto* card = static_cast<drm_mode_card_res*>(argument);
        request == DRM_IOCTL_MODE_GETRESOURCES)
        prepend(false_crtc, card->crtc_id_ptr, card->count_crtcs);
    if (auto* planes = static_cast<drm_mode_get_plane_res*>(argument);
        request == DRM_IOCTL_MODE_GETPLANERESOURCES) {
        if (planes->plane_id_ptr)
            real_plane = *at<std::uint32_t>(planes->plane_id_ptr);
        prepend(false_plane, planes->plane_id_ptr, planes->count_planes);
    }
    return result;
}

} // namespace

// These take the places of libc's functions.
int quirky_ioctl(int fd, unsigned request, void* argument) asm("ioctl");
ssize_t quirky_read(int fd, void* buffer, std::size_t size) asm("read");

int quirky_ioctl(int fd, unsigned request, void* argument) {
    const bool is_sequence = request == DRM_IOCTL_CRTC_QUEUE_SEQUENCE;
    if ((has_quirk("no-vblank") && (is_sequence || request == DRM_IOCTL_WAIT_VBLANK)) ||
        (has_quirk("no-sequence") && is_sequence)) {
        errno = EINVAL;
        return -1;
    }
    if (has_quirk("test-sets-clock"))
        print_clock(request, argument);
    return has_quirk("shared-planes") ? as_second_of_two_crtcs(fd, request, argument)
                                      : real_ioctl(fd, request, argument);
}

/// With half the requested clock and no frame counter, the time and the count both rise twice as
/// fast from one vblank to the next.
ssize_t quirky_read(int fd, void* buffer, std::size_t size) {
    const ssize_t got = ::syscall(SYS_read, fd, buffer, size);
    if (got <= 0 || !has_quirk("half-clock"))
        return got;
    for (drm_event_vblank& event :
         std::span(static_cast<drm_event_vblank*>(buffer), got / sizeof(drm_event_vblank))) {
        if (event.base.type == DRM_EVENT_VBLANK && event.base.length == sizeof event) {
            event.sequence *= 2;
            event.tv_sec *= 2;
            event.tv_usec *= 2;
        }
    }
    return got;
}
