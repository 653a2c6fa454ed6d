#include "board/sim/board.hpp"

#include "base/shared_memory.hpp"

namespace panelctl {
namespace {

class SimDisplay : public Display {
public:
    SimDisplay(const Simulation& simulation, SimClock& clock, const Mode& mode, PixelFormat format)
        : simulation_(simulation), clock_(clock),
          // Rows are padded, as on i915 and rockchip, so that code that ignores the pitch shows.
          shape_{nullptr, mode.h.active, mode.v.active,
                 static_cast<std::size_t>(mode.h.active * bytes_per_pixel(format) / 64 + 1) * 64,
                 format},
          front_(map_shared(shape_.pitch * shape_.height)),
          back_(map_shared(shape_.pitch * shape_.height)) {
        SimDisplay::acquire();
        SimDisplay::test(mode);
        if (simulation.found_on.contains("signal"))
            mode_ = mode;
        simulation.set_other_signal = [this](const std::optional<Mode>& other) {
            set_signal(other);
        };
    }

    std::string name() const override { return "a simulated display"; }
    VblankSource vblank_source() const override {
        return simulation_.clock_factor ? VblankSource::hardware : VblankSource::timer;
    }
    std::optional<Mode> current_mode() override { return mode_; }
    Surface front_buffer() override { return surface(front_); }
    Surface back_buffer() override { return surface(back_); }
    std::array<int, 2> event_fds() const override { return {-1, -1}; }

    void test(const Mode& mode) override {
        require(master_, EACCES, "test a mode");
        require(mode.clock_khz > 0 && mode.clock_khz <= simulation_.most_clock_khz &&
                    mode.h.active == shape_.width && mode.v.active == shape_.height,
                EINVAL, "set " + mode.describe());
    }

    void start(const Mode& mode) override {
        test(mode);
        require(shown().has_value(), EBUSY, "set a mode");
        set_signal(mode);
        shown_ = next_vblank();
    }

    void flip() override {
        if (mode_) {
            require(master_, EACCES, "flip");
            require(shown().has_value(), EBUSY, "flip");
            shown_ = next_vblank();
        }
        std::swap(front_, back_);
    }

    std::optional<Vblank> shown() override {
        return shown_.time <= clock_.now() ? std::optional(shown_) : std::nullopt;
    }

    void stop(Duration /*timeout*/) override {
        acquire();
        set_signal(std::nullopt);
        shown_ = {};
    }

    void release() override { master_ = false; }

    void acquire() override {
        if (!master_ && simulation_.other_master)
            throw DisplayHeld(failure("{} is held by another process, as DRM master", name()));
        master_ = true;
    }

    void request_vblanks(int count) override {
        require(mode_.has_value(), EINVAL, "wait for a vblank");
        vblanks_.clear();
        for (int ahead = 1; ahead <= count; ++ahead)
            vblanks_.push_back(next_vblank(ahead));
    }

    std::vector<Vblank> take_vblanks() override {
        const auto future =
            std::ranges::find_if(vblanks_, [&](const Vblank& v) { return v.time > clock_.now(); });
        std::vector<Vblank> past(vblanks_.begin(), future);
        vblanks_.erase(vblanks_.begin(), future);
        return past;
    }

    bool watch_signal() override {
        lost_ = false;
        return watched_ = mode_.has_value();
    }

    bool signal_lost() override { return std::exchange(lost_, false); }

private:
    void set_signal(const std::optional<Mode>& mode) {
        simulation_.change("signal", mode ? 1 : 0);
        lost_ |= !mode && std::exchange(watched_, false);
        mode_ = mode;
        started_ = clock_.now();
    }

    Surface surface(const std::shared_ptr<void>& buffer) const {
        Surface result = shape_;
        result.pixels = static_cast<std::byte*>(buffer.get());
        return result;
    }

    void require(bool allowed, int code, std::string_view action) const {
        if (!allowed)
            throw os_failure(code, "cannot {} on {}", action, name());
    }

    Vblank next_vblank(int ahead = 1) {
        if (simulation_.vblank_stalled)
            return {never};
        const Duration frame =
            from_ms(1e3 / mode_->refresh_hz() / simulation_.clock_factor.value_or(1));
        const auto count = (clock_.now() - started_) / frame + ahead;
        const TimePoint time = started_ + count * frame;
        clock_.interrupt_at(time);
        // Like stm, it has no frame counter: the count comes from the time and the requested mode.
        const long per_frame = std::max(1L, std::lround(1 / simulation_.clock_factor.value_or(1)));
        return {time, static_cast<std::uint32_t>(count * per_frame)};
    }

    const Simulation& simulation_;
    SimClock& clock_;
    Surface shape_;
    std::shared_ptr<void> front_; ///< Shared, as a dumb buffer is, so the guard holds no copy.
    std::shared_ptr<void> back_;
    bool master_ = false;
    std::optional<Mode> mode_;
    TimePoint started_;
    Vblank shown_;
    std::vector<Vblank> vblanks_;
    bool watched_ = false;
    bool lost_ = false;
};

} // namespace

std::unique_ptr<Display> simulated_display(const Simulation& simulation, SimClock& clock,
                                           const Mode& mode, PixelFormat format) {
    return std::make_unique<SimDisplay>(simulation, clock, mode, format);
}

} // namespace panelctl
