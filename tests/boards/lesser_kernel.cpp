// Preloaded into panelctl, it fails ioctls as other kernels and drivers do. $LACKS says which.

#include <drm_fourcc.h>
#include <linux/gpio.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>
#include <xf86drm.h>

#include <cerrno>
#include <cstdarg>
#include <cstdlib>
#include <cstring>
#include <string_view>

namespace {

/// The one blocking modeset is the stop. With only the CRTC in it, it detaches nothing.
bool detaches(const drm_mode_atomic& commit) {
    return commit.count_objs > 1 && (commit.flags & DRM_MODE_ATOMIC_ALLOW_MODESET) &&
           !(commit.flags & (DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_PAGE_FLIP_EVENT));
}

int refusal(std::string_view lacks, unsigned request, const void* argument) {
    if (lacks == "4.19" && (request == DRM_IOCTL_SET_MASTER || request == DRM_IOCTL_DROP_MASTER))
        return EACCES;
    const bool refused =
        (lacks == "4.19" && request == GPIOHANDLE_SET_CONFIG_IOCTL) ||
        (lacks == "gpio-v1" && request == GPIO_GET_LINEINFO_IOCTL) ||
        (lacks == "detach" && request == DRM_IOCTL_MODE_ATOMIC &&
         detaches(*static_cast<const drm_mode_atomic*>(argument))) ||
        (lacks == "xrgb8888" && request == DRM_IOCTL_MODE_ADDFB2 &&
         static_cast<const drm_mode_fb_cmd2*>(argument)->pixel_format == DRM_FORMAT_XRGB8888);
    return refused ? EINVAL : 0;
}

} // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved names.
extern "C" int ioctl(int fd, unsigned long request, ...) noexcept {
    va_list arguments;
    va_start(arguments, request);
    void* argument = va_arg(arguments, void*);
    va_end(arguments);
    const char* lacks = std::getenv("LACKS");
    if (const int code = refusal(lacks ? lacks : "", request, argument)) {
        (void)!::write(STDERR_FILENO, "refused an ioctl\n", 17);
        errno = code;
        return -1;
    }
    return static_cast<int>(::syscall(SYS_ioctl, fd, request, argument));
}

extern "C" int uname(utsname* name) noexcept {
    const int result = static_cast<int>(::syscall(SYS_uname, name));
    if (const char* lacks = std::getenv("LACKS"); lacks && std::string_view(lacks) == "4.19")
        std::strcpy(name->release, "4.19.0");
    return result;
}
