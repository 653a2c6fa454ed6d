// Passes data between the SabreLite and the host, through RAM that Linux does not use. The data
// follows its 32-bit length. `ram-share get` prints it, and `ram-share put` stores standard input.

#include <cstdint>
#include <cstdio>
#include <string_view>

#include "physical_memory.hpp"

namespace {

constexpr off_t address = 0x4000'0000;
constexpr std::size_t capacity = 64 << 20;

} // namespace

int main(int argc, char** argv) {
    auto* length = map_physical<std::uint32_t>(address, sizeof(std::uint32_t) + capacity);
    void* data = length + 1;
    if (argc == 2 && std::string_view(argv[1]) == "get")
        return std::fwrite(data, 1, *length, stdout) == *length ? 0 : 1;
    *length = std::fread(data, 1, capacity, stdin);
    return std::feof(stdin) ? 0 : 1;
}
