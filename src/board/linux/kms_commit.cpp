#include "board/linux/kms_pipeline.hpp"

namespace panelctl {

drmModeModeInfo to_kms(const Mode& mode, std::uint32_t flags) {
    drmModeModeInfo info{};
    info.clock = mode.clock_khz;
    info.hdisplay = mode.h.active;
    info.hsync_start = mode.h.sync_start();
    info.hsync_end = mode.h.sync_end();
    info.htotal = mode.h.total();
    info.vdisplay = mode.v.active;
    info.vsync_start = mode.v.sync_start();
    info.vsync_end = mode.v.sync_end();
    info.vtotal = mode.v.total();
    info.vrefresh = std::lround(mode.refresh_hz());
    const auto set_sync = [&](const Axis& axis, std::uint32_t high, std::uint32_t low) {
        if (axis.sync_high != ((flags & high) != 0))
            flags = (flags & ~(high | low)) | (axis.sync_high ? high : low);
    };
    set_sync(mode.h, DRM_MODE_FLAG_PHSYNC, DRM_MODE_FLAG_NHSYNC);
    set_sync(mode.v, DRM_MODE_FLAG_PVSYNC, DRM_MODE_FLAG_NVSYNC);
    info.flags = flags & ~(DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN); // A Mode has neither.
    // stm refuses a clock that it misses by 50 Hz, unless the mode is the preferred one.
    info.type = DRM_MODE_TYPE_USERDEF | DRM_MODE_TYPE_PREFERRED;
    fmt::format("{}x{}", mode.h.active, mode.v.active).copy(info.name, sizeof info.name - 1);
    return info;
}

Commit::Commit(int fd, const Pipeline& pipeline)
    : fd_(fd), pipeline_(pipeline), request_(drmModeAtomicAlloc()) {
    if (!request_)
        throw std::bad_alloc();
}

Commit::~Commit() {
    drmModeAtomicFree(request_);
    if (mode_blob_)
        drmModeDestroyPropertyBlob(fd_, mode_blob_); // The CRTC keeps its own reference.
}

Commit& Commit::enable(const drmModeModeInfo& info) {
    if (drmModeCreatePropertyBlob(fd_, &info, sizeof info, &mode_blob_) != 0)
        throw os_failure(errno, "cannot hand the mode to the kernel");
    set(pipeline_.connector, "CRTC_ID", pipeline_.crtc.id);
    set(pipeline_.crtc, "MODE_ID", mode_blob_);
    set(pipeline_.crtc, "ACTIVE", 1);
    return *this;
}

Commit& Commit::show(const DumbBuffer& buffer) {
    const KmsObject& plane = pipeline_.plane;
    const std::uint64_t width = buffer.surface().width;
    const std::uint64_t height = buffer.surface().height;
    set(plane, "FB_ID", buffer.framebuffer_id());
    set(plane, "CRTC_ID", pipeline_.crtc.id);
    for (const char* origin : {"SRC_X", "SRC_Y", "CRTC_X", "CRTC_Y"})
        set(plane, origin, 0);
    set(plane, "SRC_W", width << 16);
    set(plane, "SRC_H", height << 16);
    set(plane, "CRTC_W", width);
    set(plane, "CRTC_H", height);

    // A test pattern must reach the panel bit for bit, whatever the last master left behind.
    for (const KmsObject& stray : pipeline_.stray_planes)
        detach(stray);
    for (const char* correction : {"GAMMA_LUT", "DEGAMMA_LUT", "CTM"})
        if (pipeline_.crtc.value(correction).value_or(0) != 0)
            set(pipeline_.crtc, correction, 0);
    if (plane.value("rotation").value_or(DRM_MODE_ROTATE_0) != DRM_MODE_ROTATE_0)
        set(plane, "rotation", DRM_MODE_ROTATE_0);
    return *this;
}

Commit& Commit::disable() {
    detach(pipeline_.plane);
    for (const KmsObject& stray : pipeline_.stray_planes)
        detach(stray);
    set(pipeline_.connector, "CRTC_ID", 0);
    set(pipeline_.crtc, "MODE_ID", 0);
    return deactivate();
}

Commit& Commit::deactivate() {
    set(pipeline_.crtc, "ACTIVE", 0);
    return *this;
}

int Commit::apply(std::uint32_t flags) {
    return drmModeAtomicCommit(fd_, request_, flags, nullptr) == 0 ? 0 : errno;
}

void Commit::set(const KmsObject& object, std::string_view property, std::uint64_t value) {
    const auto found = object.properties.find(property);
    if (found == object.properties.end())
        throw failure("KMS object {} has no property {}", object.id, property);
    if (drmModeAtomicAddProperty(request_, object.id, found->second.id, value) < 0)
        throw std::bad_alloc();
}

void Commit::detach(const KmsObject& plane) {
    set(plane, "FB_ID", 0);
    set(plane, "CRTC_ID", 0);
}

} // namespace panelctl
