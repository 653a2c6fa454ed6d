#pragma once

#include "panel/mode.hpp"

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

namespace panelctl {

/// A KMS object and its properties as they were when it was read.
struct KmsObject {
    struct Property {
        std::uint32_t id;
        std::uint64_t value;
    };

    std::uint32_t id = 0;
    std::map<std::string, Property, std::less<>> properties;

    std::optional<std::uint64_t> value(std::string_view name) const;
};

/// The objects that carry a picture to one connector, and that no other connector uses.
struct Pipeline {
    KmsObject connector;
    KmsObject crtc;
    int crtc_index = 0;
    KmsObject plane;                     ///< The primary. Atomic only.
    std::vector<KmsObject> stray_planes; ///< Others that an earlier DRM master left on the CRTC.
};

/// Finds the connector named like "LVDS-1". If we are DRM master the kernel probes it, which is
/// when a panel driver tells the controller its bus format.
std::uint32_t probe_connector(int fd, std::string_view name);

int crtc_index_driving(int fd, std::uint32_t connector_id); ///< -1 if there is none.
std::vector<Mode> probe_modes(int fd, std::string_view connector_name);
std::uint32_t preferred_mode_flags(int fd, std::uint32_t connector_id);
std::optional<Mode> running_mode(int fd, std::uint32_t connector_id);

/// Keeps the connector's CRTC if it has one to itself, and otherwise takes a free one.
Pipeline find_pipeline(int fd, std::uint32_t connector_id, bool atomic);

} // namespace panelctl
