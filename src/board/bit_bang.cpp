#include "board/board.hpp"

namespace panelctl {
namespace {

class BitBangedBus : public Bus {
public:
    BitBangedBus(const Spi& spi, const Board& board)
        : spi_(spi), half_period_(from_ms(0.5 / spi.max_khz)), sck_(*board.line("spi.sck")),
          mosi_(*board.line("spi.mosi")), cs_(*board.line("spi.cs")), dc_(board.line("spi.dc")) {}

    std::string name() const override { return "bit-banged, clock on " + sck_.name(); }

    /// The clock moves only while the panel is not selected.
    void set_powered(bool powered) override {
        cs_.set(true);
        mosi_.stage(data_ = false);
        sck_.set(powered && spi_.clock_idles_high());
        if (dc_)
            dc_->set(false);
        if (!powered)
            cs_.set(false);
    }

    void send(std::span<const std::uint8_t> bytes) override {
        set_powered(true);
        if (!paced_)
            paced_ = fastest_write() < 4 * half_period_;
        const std::vector<std::uint32_t> words = spi_.words(bytes);
        for (std::size_t i = 0; i < words.size(); ++i) {
            if (dc_ && i == 1)
                edge(*dc_, true);
            if (i == 0 || spi_.select_each_word)
                edge(cs_, false);
            shift_out(words[i]);
            if (i + 1 == words.size() || spi_.select_each_word)
                edge(cs_, true);
        }
    }

private:
    static TimePoint now() { return std::chrono::steady_clock::now(); }

    /// On a Cortex-A9, reading the time is a system call. So the pauses are left out if a write
    /// alone takes far longer than the panel needs.
    Duration fastest_write() {
        Duration fastest = Duration::max();
        for (int i = 0; i < 8; ++i) {
            const TimePoint before = now();
            sck_.set(spi_.clock_idles_high());
            fastest = std::min(fastest, now() - before);
        }
        return fastest;
    }

    void pause() const {
        if (*paced_)
            for (const TimePoint until = now() + half_period_; now() < until;) {
            }
    }

    void edge(Line& line, bool level) const {
        pause();
        line.set(level);
    }

    /// The data changes with the clock's other edge, half a period away from each sample.
    void shift_out(std::uint32_t word) {
        const bool idle = spi_.clock_idles_high();
        const bool sampling = spi_.samples_on_second_edge() == idle;
        for (int bit = spi_.bits - 1; bit >= 0; --bit) {
            pause();
            if (const bool level = (word >> bit & 1) != 0; level != data_)
                mosi_.stage(data_ = level);
            sck_.set(!sampling);
            edge(sck_, sampling);
        }
        if (sampling != idle)
            edge(sck_, idle);
    }

    Spi spi_;
    Duration half_period_;
    Line& sck_;
    Line& mosi_;
    Line& cs_;
    Line* dc_;
    bool data_ = false;
    std::optional<bool> paced_;
};

} // namespace

std::unique_ptr<Bus> bit_banged_bus(const Spi& spi, const Board& board) {
    return std::make_unique<BitBangedBus>(spi, board);
}

} // namespace panelctl
