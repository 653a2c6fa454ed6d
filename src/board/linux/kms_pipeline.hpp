#pragma once

#include "board/linux/dumb_buffer.hpp"

#include <xf86drmMode.h>

/// The KMS objects that drive a connector, and the atomic commits that change them.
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

/// The KMS form of `mode`, with the DRM_MODE_FLAG_* bits of `flags`. A sync's bits are replaced
/// only where `mode` disagrees with them. So a mode from the kernel that has neither bit goes back
/// without one: drivers differ in what they then send.
drmModeModeInfo to_kms(const Mode& mode, std::uint32_t flags);

/// One atomic request for one pipeline: built once, then tested or applied.
class Commit : public Resource {
public:
    Commit(int fd, const Pipeline& pipeline);
    ~Commit() override;

    Commit& enable(const drmModeModeInfo& info);
    Commit& show(const DumbBuffer& buffer);
    Commit& disable();
    Commit& deactivate();           ///< Stops the signal, and leaves everything attached.
    int apply(std::uint32_t flags); ///< Returns an errno value.

private:
    void set(const KmsObject& object, std::string_view property, std::uint64_t value);
    void detach(const KmsObject& plane);

    int fd_;
    const Pipeline& pipeline_;
    drmModeAtomicReq* request_;
    std::uint32_t mode_blob_ = 0;
};

} // namespace panelctl
