#pragma once

#include "base/json.hpp"
#include "power/delays.hpp"

#include <deque>

namespace panelctl {

/// One wire, or the display's signal as a whole.
struct Channel {
    std::string name; ///< "vdd", "signal", "pwm", "blen", a strap's name...
    std::string device;
    double value = 0; ///< 0 or 1; for "pwm", the duty in percent.
    double initial = 0;
};

struct Edge {
    TimePoint time;
    std::size_t channel;
    double value;
};

/// A delay as it turned out.
struct Interval {
    Delay delay;
    TimePoint from;
    TimePoint to;
    std::string ends_on; ///< A channel.

    double ms() const { return to_ms(to - from); }
    bool ok() const;
    std::string label() const; ///< "t5, signal to backlight"
};

/// What the sequence did, and when.
class Trace {
public:
    /// Without `keep_history` it holds only the present, and so never grows.
    Trace(TimePoint start, bool keep_history) : start_(start), keep_history_(keep_history) {}

    void add_channel(std::string name, std::string device, double value);
    void record(TimePoint time, std::string_view channel, double value);
    void record(const Interval& interval);

    TimePoint start() const { return start_; }
    const std::vector<Channel>& channels() const { return channels_; }
    const std::deque<Edge>& edges() const { return edges_; }
    const std::deque<Interval>& intervals() const { return intervals_; }

    /// The newest interval of each kind, oldest first.
    const std::vector<Interval>& latest() const { return latest_; }

private:
    TimePoint start_;
    bool keep_history_;
    std::vector<Channel> channels_;
    std::deque<Edge> edges_;
    std::deque<Interval> intervals_;
    std::vector<Interval> latest_;
};

void to_json(Json& json, const Interval& interval);

std::string trace_as_json(const Trace& trace, std::string_view title);
std::string trace_as_vcd(const Trace& trace, std::string_view title);
std::string trace_as_svg(const Trace& trace, std::string_view title);

using TraceWriter = std::string (*)(const Trace&, std::string_view title);

/// The writer for a file's ending. Throws bad input if there is none.
TraceWriter trace_writer_for(const Path& path);

} // namespace panelctl
