#pragma once

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <cstdio>
#include <cstdlib>

/// Maps a range of physical addresses for the life of the program, or ends the program.
template <typename Word>
Word* map_physical(off_t address, std::size_t bytes) {
    const int memory = ::open("/dev/mem", O_RDWR | O_SYNC);
    void* mapped = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, memory, address);
    if (mapped == MAP_FAILED) {
        std::perror("/dev/mem");
        std::exit(1);
    }
    ::close(memory);
    return static_cast<Word*>(mapped);
}
