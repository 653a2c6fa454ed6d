#pragma once

#include "panel/json.hpp"
#include "power/plan.hpp"

#include <deque>

namespace panelctl {

/// One row of a timing diagram: a GPIO line, the PWM, the video signal or the SPI bus.
struct Channel {
    std::string name;   ///< "vdd", "signal", "pwm", "blen", a strap's name...
    std::string device; ///< The hardware behind it.
    double value = 0;   ///< 0 or 1; for "pwm", the duty in percent. "spi" is 1 during a send.
    double initial = 0; ///< The value before the first edge.
};

/// A change of one channel.
struct Edge {
    TimePoint time;
    std::size_t channel;
    double value;
    Payload sent; ///< The bytes, if an SPI send starts here.
};

/// A datasheet delay as it was measured.
struct Interval {
    Delay delay;
    TimePoint from;
    TimePoint to;
    std::string ends_on; ///< The channel whose edge ends it.

    double ms() const { return to_ms(to - from); }
    bool ok() const;
    const char* verdict() const; ///< "ok", "OVERRUN" or "TOO SHORT".
};

/// The edges and measured intervals of a panel's power sequence, as `up --trace` writes them.
class Trace {
public:
    /// Without `keep_history` it holds only each channel's current value, and so never grows.
    Trace(TimePoint start, bool keep_history) : start_(start), keep_history_(keep_history) {}

    void add_channel(std::string name, std::string device, double value);

    /// Returns true if the channel exists and its value has changed.
    bool record(TimePoint time, std::string_view channel, double value);
    void record_send(TimePoint from, TimePoint to, const Payload& bytes);
    void record(const Interval& interval);

    TimePoint start() const { return start_; }
    const std::vector<Channel>& channels() const { return channels_; }
    const Channel* channel(std::string_view name) const { return find_named(channels_, name); }
    const std::deque<Edge>& edges() const { return edges_; }
    const std::deque<Interval>& intervals() const { return intervals_; }

private:
    TimePoint start_;
    bool keep_history_;
    std::vector<Channel> channels_;
    std::deque<Edge> edges_;
    std::deque<Interval> intervals_;
};

void to_json(Json& json, const Interval& interval);

std::string trace_as_json(const Trace& trace, std::string_view title);
std::string trace_as_vcd(const Trace& trace, std::string_view title);
std::string trace_as_svg(const Trace& trace, std::string_view title);

using TraceWriter = std::string (*)(const Trace&, std::string_view title);

/// The writer for a file name's extension. Throws bad input if there is none.
TraceWriter trace_writer_for(const Path& path);

} // namespace panelctl
