#pragma once

#include "board/linux/dumb_buffer.hpp"
#include "board/linux/kms_pipeline.hpp"

#include <xf86drmMode.h>

namespace panelctl {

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
