#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace panelctl {

/// Zeroed memory that stays shared with a child process after fork().
inline std::shared_ptr<void> map_shared(std::size_t bytes) {
    void* memory =
        ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        throw std::bad_alloc();
    return {memory, [bytes](void* mapped) { ::munmap(mapped, bytes); }};
}

} // namespace panelctl
