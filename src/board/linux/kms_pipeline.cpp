#include "board/linux/kms_pipeline.hpp"

#include "board/linux/sysfs.hpp"

#include <xf86drm.h>

namespace panelctl {
namespace {

auto resources_of(int fd) {
    return own(drmModeGetResources(fd), drmModeFreeResources, "the DRM resources");
}

auto connector_of(int fd, std::uint32_t id) {
    return own(drmModeGetConnectorCurrent(fd, id), drmModeFreeConnector, "the DRM connector");
}

auto encoder_of(int fd, std::uint32_t id) {
    return own(drmModeGetEncoder(fd, id), drmModeFreeEncoder, "the DRM encoder");
}

/// The CRTC's id, or 0 if there is none.
std::uint32_t crtc_driving(int fd, std::uint32_t connector_id) {
    const std::uint32_t encoder_id = connector_of(fd, connector_id)->encoder_id;
    return encoder_id ? encoder_of(fd, encoder_id)->crtc_id : 0;
}

/// The name that sysfs uses. libdrm has these names only from 2.4.112.
std::string name_of(const drmModeConnector& connector) {
    constexpr std::array types{"Unknown",   "VGA",  "DVI-I",     "DVI-D",   "DVI-A", "Composite",
                               "SVIDEO",    "LVDS", "Component", "DIN",     "DP",    "HDMI-A",
                               "HDMI-B",    "TV",   "eDP",       "Virtual", "DSI",   "DPI",
                               "Writeback", "SPI",  "USB"};
    const std::size_t type = connector.connector_type;
    return fmt::format("{}-{}", types[type < types.size() ? type : 0], connector.connector_type_id);
}

KmsObject read_object(int fd, std::uint32_t id, std::uint32_t type) {
    const auto list = own(drmModeObjectGetProperties(fd, id, type), drmModeFreeObjectProperties,
                          "the DRM properties");
    KmsObject object{id};
    for (std::uint32_t i = 0; i < list->count_props; ++i) {
        const auto property =
            own(drmModeGetProperty(fd, list->props[i]), drmModeFreeProperty, "the DRM property");
        object.properties[property->name] = {property->prop_id, list->prop_values[i]};
    }
    return object;
}

Mode from_kms(const drmModeModeInfo& info) {
    return {static_cast<int>(info.clock),
            Axis::from_positions(info.hdisplay, info.hsync_start, info.hsync_end, info.htotal,
                                 info.flags & DRM_MODE_FLAG_PHSYNC),
            Axis::from_positions(info.vdisplay, info.vsync_start, info.vsync_end, info.vtotal,
                                 info.flags & DRM_MODE_FLAG_PVSYNC)};
}

int choose_crtc(int fd, const drmModeRes& resources, std::uint32_t connector_id) {
    std::set<std::uint32_t> taken;
    for (const std::uint32_t other : std::span(resources.connectors, resources.count_connectors))
        if (other != connector_id)
            taken.insert(crtc_driving(fd, other));

    std::uint32_t reachable = 0;
    const auto connector = connector_of(fd, connector_id);
    for (const std::uint32_t id : std::span(connector->encoders, connector->count_encoders))
        reachable |= encoder_of(fd, id)->possible_crtcs;

    const std::uint32_t current = crtc_driving(fd, connector_id);
    int chosen = -1;
    for (int i = 0; i < resources.count_crtcs; ++i)
        if ((reachable >> i & 1) && !taken.contains(resources.crtcs[i]) &&
            (chosen < 0 || resources.crtcs[i] == current))
            chosen = i;
    if (chosen < 0)
        throw failure("every CRTC for this connector is in use by another output. Switch that "
                      "output off first, for example with video=HDMI-A-1:d.");
    return chosen;
}

/// On tidss every primary plane fits every CRTC. The kernel gives the nth one to the nth CRTC, and
/// a client of the legacy API can use no other, so another is taken only if that one is not free.
void find_planes(int fd, Pipeline& pipeline) {
    const auto list =
        own(drmModeGetPlaneResources(fd), drmModeFreePlaneResources, "the DRM planes");
    int primaries = 0;
    for (const std::uint32_t id : std::span(list->planes, list->count_planes)) {
        const auto plane = own(drmModeGetPlane(fd, id), drmModeFreePlane, "the DRM plane");
        const KmsObject object = read_object(fd, id, DRM_MODE_OBJECT_PLANE);
        const bool on_ours = plane->crtc_id == pipeline.crtc.id;
        if (on_ours)
            pipeline.stray_planes.push_back(object);
        if (object.value("type") != DRM_PLANE_TYPE_PRIMARY)
            continue;
        const bool belongs = primaries++ == pipeline.crtc_index;
        const bool usable =
            (plane->possible_crtcs >> pipeline.crtc_index & 1) && (on_ours || !plane->crtc_id);
        if (usable && (belongs || !pipeline.plane.id))
            pipeline.plane = object;
    }
    if (!pipeline.plane.id)
        throw failure("CRTC {} has no free primary plane", pipeline.crtc.id);
    std::erase_if(pipeline.stray_planes, [&](auto& each) { return each.id == pipeline.plane.id; });
}

} // namespace

std::optional<std::uint64_t> KmsObject::value(std::string_view name) const {
    const auto found = properties.find(name);
    return found == properties.end() ? std::nullopt : std::optional(found->second.value);
}

int crtc_index_driving(int fd, std::uint32_t connector_id) {
    const auto resources = resources_of(fd);
    const std::span crtcs(resources->crtcs, resources->count_crtcs);
    const auto found = std::ranges::find(crtcs, crtc_driving(fd, connector_id));
    return found == crtcs.end() ? -1 : static_cast<int>(found - crtcs.begin());
}

std::uint32_t probe_connector(int fd, std::string_view name) {
    const auto resources = resources_of(fd);
    for (const std::uint32_t id : std::span(resources->connectors, resources->count_connectors)) {
        const auto connector = connector_of(fd, id);
        if (name == name_of(*connector))
            return own(drmModeGetConnector(fd, id), drmModeFreeConnector, "the DRM connector")
                ->connector_id;
    }
    throw failure("the card has no connector {}", name);
}

std::vector<Mode> probe_modes(int fd, std::string_view connector_name) {
    const auto connector = connector_of(fd, probe_connector(fd, connector_name));
    return mapped(std::span(connector->modes, connector->count_modes), from_kms);
}

std::uint32_t preferred_mode_flags(int fd, std::uint32_t connector_id) {
    const auto connector = connector_of(fd, connector_id);
    return connector->count_modes ? connector->modes[0].flags : 0;
}

std::optional<Mode> running_mode(int fd, std::uint32_t connector_id) {
    const std::uint32_t id = crtc_driving(fd, connector_id);
    // A CRTC that DPMS has switched off keeps its mode.
    if (!id || read_object(fd, id, DRM_MODE_OBJECT_CRTC).value("ACTIVE") == 0)
        return std::nullopt;
    const auto crtc = own(drmModeGetCrtc(fd, id), drmModeFreeCrtc, "the DRM CRTC");
    return crtc->mode_valid ? std::optional(from_kms(crtc->mode)) : std::nullopt;
}

Pipeline find_pipeline(int fd, std::uint32_t connector_id, bool atomic) {
    const auto resources = resources_of(fd);
    const int index = choose_crtc(fd, *resources, connector_id);
    Pipeline pipeline{read_object(fd, connector_id, DRM_MODE_OBJECT_CONNECTOR),
                      read_object(fd, resources->crtcs[index], DRM_MODE_OBJECT_CRTC), index};
    if (atomic)
        find_planes(fd, pipeline);
    return pipeline;
}

} // namespace panelctl
