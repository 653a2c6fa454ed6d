#pragma once

#include "board/board.hpp"

namespace panelctl {

/// A mapped dumb buffer with its framebuffer. The card must stay open for as long as it lives.
class DumbBuffer : public Resource {
public:
    DumbBuffer(int card_fd, int width, int height, PixelFormat format);
    ~DumbBuffer() override { free(); }

    Surface surface() const { return surface_; }
    std::uint32_t framebuffer_id() const { return framebuffer_id_; }

private:
    void free();

    int card_fd_;
    std::uint32_t handle_ = 0;
    std::uint32_t framebuffer_id_ = 0;
    std::size_t size_ = 0;
    Surface surface_;
};

} // namespace panelctl
