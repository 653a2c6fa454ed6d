// Runs inside QEMU's SabreLite, which has no IPU. The device tree moves the IPU's registers to
// spare RAM, and this program raises an interrupt for each frame, at the rate that those registers
// and the kernel's clock tree give. While /run/stall exists, no frame comes.

#include <sched.h>
#include <unistd.h>

#include <cstdint>
#include <cstdio>
#include <ctime>

#include "physical_memory.hpp"

namespace {

class Registers {
public:
    explicit Registers(off_t address) : words_(map_physical<std::uint32_t>(address, 0x1000)) {}

    std::uint32_t read(unsigned offset) const { return words_[offset / 4]; }
    void write(unsigned offset, std::uint32_t value) const { words_[offset / 4] = value; }

private:
    volatile std::uint32_t* words_;
};

constexpr off_t ipu_address = 0x4f00'0000;
constexpr unsigned ipu_disp_gen = 0xc4;
constexpr unsigned ipu_int_stat = 0x200;
constexpr unsigned ipu_int_stat_count = 15;
constexpr unsigned ipu_sync_irq = 38;
constexpr unsigned di_general = 0x00;
constexpr unsigned di_bs_clkgen0 = 0x04;
constexpr unsigned di_sw_gen0 = 0x0c;
constexpr unsigned di_scr_conf = 0x170;
constexpr unsigned gic_set_pending = 0x200;
constexpr unsigned pll_video_num = 0xb0;

double clock_hz(const char* name) {
    char path[80];
    std::snprintf(path, sizeof path, "/sys/kernel/debug/clk/%s/clk_rate", name);
    std::FILE* file = std::fopen(path, "r");
    double hz = 0;
    if (!file || std::fscanf(file, "%lf", &hz) != 1) {
        std::perror(path);
        std::exit(1);
    }
    std::fclose(file);
    return hz;
}

/// `own_clock` names the clock of the display interface, which can also run from the IPU's.
double frame_seconds(const Registers& di, const char* own_clock) {
    const bool uses_own_clock = di.read(di_general) & 1U << 20;
    const double htotal = (di.read(di_sw_gen0) >> 19 & 0xfff) + 1;
    const double vtotal = di.read(di_scr_conf) + 1;
    const double divider = di.read(di_bs_clkgen0) / 16.0;
    return htotal * vtotal * divider / clock_hz(uses_own_clock ? own_clock : "ipu1");
}

void sleep_on(timespec& until, double seconds) {
    until.tv_nsec += static_cast<long>(1e9 * seconds);
    until.tv_sec += until.tv_nsec / 1'000'000'000;
    until.tv_nsec %= 1'000'000'000;
    ::clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, nullptr);
}

} // namespace

int main() {
    const Registers common(ipu_address + 0x20'0000);
    const Registers di0(ipu_address + 0x24'0000);
    const Registers di1(ipu_address + 0x24'8000);
    const Registers gic(0x00a0'1000);
    const Registers analog(0x020c'8000);

    // Hardware does not wait for the processor, so neither should this.
    const sched_param highest{.sched_priority = ::sched_get_priority_max(SCHED_FIFO)};
    ::sched_setscheduler(0, SCHED_FIFO, &highest);

    timespec next{};
    ::clock_gettime(CLOCK_MONOTONIC, &next);
    for (;;) {
        // QEMU 7.2 XORs a write into the video PLL's numerator, so only a write onto zero is right.
        // This returns it to zero there, and changes nothing on a QEMU without that fault.
        analog.write(pll_video_num, analog.read(pll_video_num));

        const unsigned running = common.read(ipu_disp_gen) >> 24 & 3; // A bit for each interface.
        if (!running) {
            sleep_on(next, 0.001);
            continue;
        }
        sleep_on(next,
                 running & 1 ? frame_seconds(di0, "ipu1_di0") : frame_seconds(di1, "ipu1_di1"));
        if (::access("/run/stall", F_OK) == 0)
            continue;
        for (unsigned i = 0; i < ipu_int_stat_count; ++i)
            common.write(ipu_int_stat + 4 * i, ~0U);
        gic.write(gic_set_pending + ipu_sync_irq / 32 * 4, 1U << ipu_sync_irq % 32);
    }
}
