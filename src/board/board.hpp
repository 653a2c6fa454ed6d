#pragma once

#include "base/file.hpp"
#include "panel/mode.hpp"
#include "panel/sequence.hpp"
#include "render/surface.hpp"

#include <poll.h>

/// What the power sequence needs of a board. Whatever the hardware refuses is thrown as an Error.
namespace panelctl {

/// A base for the owners of kernel resources, which are neither copied nor moved.
class Resource {
public:
    Resource() = default;
    Resource(const Resource&) = delete;
    Resource& operator=(const Resource&) = delete;
    virtual ~Resource() = default;
};

class Clock : public Resource {
public:
    virtual TimePoint now() = 0;

    /// Sleeps until one of `fds` is ready or `deadline` comes. May return early.
    virtual void wait(std::span<pollfd> fds, TimePoint deadline) = 0;
};

/// CLOCK_MONOTONIC.
class SystemClock : public Clock {
public:
    TimePoint now() override { return std::chrono::steady_clock::now(); }
    void wait(std::span<pollfd> fds, TimePoint deadline) override;
};

/// A GPIO output. Claiming one never switches it on, and leaves it as it was if it may be on.
class Line : public Resource {
public:
    virtual std::string name() const = 0;
    virtual bool found_active() const = 0;
    virtual void set(bool active) = 0;

    /// For a bus's data: may wait for the next set() of its clock, so that one call moves both.
    virtual void stage(bool active) { set(active); }
};

/// What sets the backlight's duty. Claiming one does not darken it.
class Dimmer : public Resource {
public:
    virtual std::string name() const = 0;
    virtual bool found_lit() const = 0;

    /// `on_time` is one that the DutyRange allows. Returns the nearest that there is a step for.
    virtual Duration set(Duration on_time) = 0;

    /// The signal has stopped for good.
    virtual void hand_back() {}
};

/// The panel's SPI input.
class Bus : public Resource {
public:
    virtual std::string name() const = 0;

    /// Takes those wires that are ours to their idle levels, or for an unpowered panel to low.
    virtual void set_powered(bool powered) = 0;

    /// Starts afresh, whatever became of the send before.
    virtual void send(std::span<const std::uint8_t> bytes) = 0;
};

/// A VDD that the kernel's panel driver switches along with the signal.
struct KernelSupply {
    enum class State {
        off,
        on,
        in_use ///< On, until the panel's driver lets go: panel-simple waits a second to do so.
    };

    /// Empty if there is no regulator to read. state() is then a guess, and only means something
    /// while there is no signal.
    std::string name;
    std::function<State()> state;
};

struct Vblank {
    TimePoint time;

    /// The kernel's frame count. It wraps, and is always 0 on a driver without vblank. It is no
    /// measure of the refresh rate: without a counter in the hardware, as on stm and vc4, the
    /// kernel computes it from the elapsed time and the requested mode.
    std::uint32_t count = 0;
};

/// Another process is DRM master.
struct DisplayHeld : Error {
    explicit DisplayHeld(const Error& error) : Error(error) {}
};

/// The display's driver did not answer in time, so the state of the video signal is unknown.
struct DisplayStuck : Error {
    DisplayStuck()
        : Error(failure("the display's driver does not answer, so the state of the video signal "
                        "is unknown")
                    .advise("See dmesg.")) {}
};

/// One connector with its CRTC, its primary plane and two buffers. A call that the driver does not
/// answer within `call_timeout` throws DisplayStuck, so that the panel can still be powered down.
class Display : public Resource {
public:
    enum class VblankSource { hardware, timer, none };

    static constexpr Duration call_timeout = std::chrono::seconds(2);

    virtual std::string name() const = 0;

    /// Certain once the first frame has been shown. Some kernels do not tell before that.
    virtual VblankSource vblank_source() const = 0;

    /// The mode that is being sent, whoever set it. Nothing if there is no video signal.
    virtual std::optional<Mode> current_mode() = 0;

    virtual Surface front_buffer() = 0;
    virtual Surface back_buffer() = 0;

    /// Throws if the driver would refuse `mode`. Changes nothing. While a signal runs at another
    /// pixel clock the driver is not asked, so start() may still refuse the mode.
    virtual void test(const Mode& mode) = 0;

    /// Starts the signal with the front buffer. Does not wait: see shown().
    virtual void start(const Mode& mode) = 0;

    /// Swaps the buffers, at the next vblank if the signal runs. Does not wait: see shown().
    virtual void flip() = 0;

    /// When the last start() or flip() took effect. Nothing until it has.
    virtual std::optional<Vblank> shown() = 0;

    /// Stops the signal, and returns when it has. After `timeout` it throws DisplayStuck, and the
    /// stop goes on in the background. A process forked after the display was claimed may call it.
    virtual void stop(Duration timeout) = 0;

    /// Waits for a stop that has timed out, however long that takes. The destructor does so too.
    virtual void finish_stop() {}

    /// Gives up DRM master, if we have it. The picture stays. A forked process must call this too,
    /// or it keeps its parent from ever letting go.
    virtual void release() = 0;

    /// Takes DRM master back, or throws DisplayHeld.
    virtual void acquire() = 0;

    // The rest need no DRM master.

    /// Asks for the next `count` vblanks, in place of any asked for before. Their times are right
    /// however late they are taken. If the kernel's count skips, one vblank comes more than once.
    virtual void request_vblanks(int count) = 0;
    virtual std::vector<Vblank> take_vblanks() = 0;

    /// Whether the signal runs, whoever started it. If so, signal_lost() reports its end.
    virtual bool watch_signal() = 0;

    /// True once for each end of a watched signal. Never on a driver without vblank.
    virtual bool signal_lost() = 0;

    /// Readable when an event for one of the above has come. -1 if Clock::wait() returns for that.
    virtual std::array<int, 2> event_fds() const = 0;
};

using Lines = std::map<std::string, std::unique_ptr<Line>, std::less<>>;

/// Everything that is wired, claimed. A part that is not wired is null or absent.
struct Board {
    std::unique_ptr<Clock> clock;
    std::unique_ptr<Display> display;
    std::unique_ptr<Dimmer> dimmer;
    std::unique_ptr<Bus> bus;
    std::optional<KernelSupply> kernel_supply;
    Lines lines; ///< By LineRole::part.

    Line* line(std::string_view part) const {
        const auto* found = find_value(lines, part);
        return found ? found->get() : nullptr;
    }

    /// The nodes under /dev that vanish if a part goes away.
    std::vector<Path> device_nodes;
};

/// An SPI bus made of the board's lines "spi.sck", "spi.mosi", "spi.cs" and perhaps "spi.dc". A
/// bit takes two writes, and a third only if the data changes and cannot be staged.
std::unique_ptr<Bus> bit_banged_bus(const Spi& spi, const Board& board);

} // namespace panelctl
