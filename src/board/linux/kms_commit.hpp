#pragma once

#include "board/board.hpp"
#include "board/linux/kms_pipeline.hpp"

#include <xf86drmMode.h>

namespace panelctl {

/// `kernels_flags` are those of the kernel's own mode, if `mode` was made from that.
drmModeModeInfo to_kms(const Mode& mode, std::optional<std::uint32_t> kernels_flags);

/// One atomic request for one pipeline: built once, then tested or applied.
class Commit : public Resource {
public:
    Commit(int fd, const Pipeline& pipeline);
    ~Commit() override;

    Commit& enable(const drmModeModeInfo& info);
    Commit& show(std::uint32_t framebuffer_id, const Surface& surface);
    Commit& disable();
    Commit& deactivate(); ///< Stops the signal, and leaves all attached.

    /// Returns an errno value. It no longer uses the pipeline, so another thread may call it.
    int apply(std::uint32_t flags);

private:
    void set(const KmsObject& object, std::string_view property, std::uint64_t value);
    void detach(const KmsObject& plane);

    int fd_;
    const Pipeline& pipeline_;
    drmModeAtomicReq* request_;
    std::uint32_t mode_blob_ = 0;
};

} // namespace panelctl
