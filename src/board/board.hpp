#pragma once

#include "base/error.hpp"
#include "base/file.hpp"
#include "panel/mode.hpp"
#include "render/surface.hpp"

#include <poll.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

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

/// A GPIO output. Claiming one leaves its level as it was.
class Line : public Resource {
public:
    virtual std::string name() const = 0;
    virtual bool found_active() const = 0;
    virtual void set(bool active) = 0;
};

/// What sets the backlight's duty. Claiming one does not darken it.
class Dimmer : public Resource {
public:
    virtual std::string name() const = 0;
    virtual bool found_lit() const = 0;

    /// `on_time` is one that the DutyRange allows.
    virtual void set(Duration on_time) = 0;
};

struct Vblank {
    TimePoint time;
    std::uint32_t count = 0; ///< Wraps. Always 0 on a driver without vblank.
};

/// Another process is DRM master.
class DisplayHeld : public Error {
public:
    explicit DisplayHeld(const Error& error) : Error(error) {}
};

/// One connector with its CRTC, its primary plane and two buffers.
class Display : public Resource {
public:
    enum class VblankSource { hardware, timer, none };

    virtual std::string name() const = 0;
    virtual VblankSource vblank_source() const = 0;

    /// The mode on the wire now, whoever set it; nothing if there is no signal.
    virtual std::optional<Mode> current_mode() = 0;

    virtual Surface front_buffer() = 0;
    virtual Surface back_buffer() = 0;

    /// Throws if the driver would refuse `mode`. Changes nothing.
    virtual void test(const Mode& mode) = 0;

    /// Starts the signal with the front buffer. Does not wait: see shown().
    virtual void start(const Mode& mode) = 0;

    /// Swaps the buffers, at the next vblank if the signal runs. Does not wait: see shown().
    virtual void flip() = 0;

    /// When the last start() or flip() reached the wire; nothing until it has.
    virtual std::optional<Vblank> shown() = 0;

    /// Stops the signal, and returns when it has. Relies on nothing that changed since the display
    /// was claimed, so that a process forked back then can call it.
    virtual void stop() = 0;

    /// Gives up DRM master. The picture stays.
    virtual void release() = 0;

    /// Takes DRM master back, or throws DisplayHeld.
    virtual void acquire() = 0;

    /// Asks for the next vblank, which take_vblank() then gives once. Needs no DRM master.
    virtual void request_vblank() = 0;
    virtual std::optional<Vblank> take_vblank() = 0;

    /// Readable when shown() or take_vblank() has news; -1 if the clock wakes up for that.
    virtual int event_fd() const = 0;
};

/// Everything that is wired, claimed. A part that is not wired is null.
struct Board {
    struct Strap {
        std::string name;
        std::unique_ptr<Line> line;
        bool level;
    };

    std::unique_ptr<Clock> clock;
    std::unique_ptr<Display> display;
    std::unique_ptr<Dimmer> dimmer;
    std::unique_ptr<Line> blen;
    std::unique_ptr<Line> backlight_supply;
    std::vector<Strap> straps;
    std::unique_ptr<Line> vdd;
    std::unique_ptr<Line> transmitter;

    /// The nodes under /dev that vanish if a part goes away.
    std::vector<Path> device_nodes;
};

/// One wired line, and where it belongs in the Board.
struct LineRole {
    std::string key; ///< In the board file.
    std::string line;
    bool active_low;
    bool open_drain;
    std::unique_ptr<Line> Board::*slot; ///< Null for a strap.
    bool strap_level = false;

    void install(Board& board, std::unique_ptr<Line> claimed) const;

    /// The error for when the role `other_key` has the same line.
    Error clash_with(std::string_view other_key, std::string_view line_name) const;
};

struct Panel;
struct Wiring;

/// The wired lines, in the order of power-down: claiming one may already switch it off.
std::vector<LineRole> line_roles(const Panel& panel, const Wiring& wiring);

} // namespace panelctl
