#include "power/trace.hpp"

namespace panelctl {
namespace {

/// A service that is traced for months keeps the newest of each.
constexpr std::size_t most_kept = 20'000;

} // namespace

bool Interval::ok() const {
    // In whole nanoseconds, as the waits are.
    const auto& most = delay.limit_ms.max;
    return to - from >= delay.least() && (!most || to - from <= from_ms(*most));
}

const char* Interval::verdict() const {
    return ok() ? "ok" : to - from < delay.least() ? "TOO SHORT" : "OVERRUN";
}

void Trace::add_channel(std::string name, std::string device, double value) {
    channels_.push_back({std::move(name), std::move(device), value, value});
}

bool Trace::record(TimePoint time, std::string_view channel, double value) {
    Channel* found = find_by(channels_, &Channel::name, channel);
    if (!found || std::exchange(found->value, value) == value)
        return false;
    if (!keep_history_)
        return true;
    edges_.push_back({std::max(time, edges_.empty() ? start_ : edges_.back().time),
                      static_cast<std::size_t>(found - channels_.data()), value});
    if (edges_.size() > most_kept) {
        channels_[edges_.front().channel].initial = edges_.front().value;
        edges_.pop_front();
    }
    return true;
}

void Trace::record_send(TimePoint from, TimePoint to, const Payload& bytes) {
    if (record(from, "spi", 1) && keep_history_)
        edges_.back().sent = bytes;
    record(to, "spi", 0);
}

void Trace::record(const Interval& interval) {
    if (keep_history_)
        intervals_.push_back(interval);
    if (intervals_.size() > most_kept)
        intervals_.pop_front();
}

void to_json(Json& json, const Interval& interval) {
    json = {{"name", interval.delay.name},
            {"label", interval.delay.label},
            {"ms", rounded(interval.ms())},
            {"limit_ms", interval.delay.limit_ms},
            {"limit", interval.delay.limit_ms.describe() + " ms"},
            {"ok", interval.ok()},
            {"verdict", interval.verdict()}};
}

std::string trace_as_json(const Trace& trace, std::string_view title) {
    const auto since_start = [&](TimePoint time) {
        return rounded(to_ms(time - trace.start()), 6);
    };
    Json json{{"title", title},
              {"channels", Json::array()},
              {"events", Json::array()},
              {"intervals", Json::array()}};
    for (const Channel& channel : trace.channels())
        json["channels"].push_back(
            {{"name", channel.name}, {"device", channel.device}, {"initial", channel.initial}});
    for (const Edge& edge : trace.edges()) {
        json["events"].push_back({{"time_ms", since_start(edge.time)},
                                  {"channel", trace.channels()[edge.channel].name},
                                  {"value", rounded(edge.value)}});
        if (!edge.sent.empty())
            json["events"].back()["sent"] = hex_bytes(edge.sent);
    }
    for (const Interval& interval : trace.intervals())
        json["intervals"].emplace_back(interval)["from_ms"] = since_start(interval.from);
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

TraceWriter trace_writer_for(const Path& path) {
    for (const auto& [extension, writer] :
         {std::pair{".json", &trace_as_json}, {".vcd", &trace_as_vcd}, {".svg", &trace_as_svg}})
        if (lower(path.extension().string()) == extension)
            return writer;
    throw bad_input("unknown trace format: {}. The name must end in .vcd, .svg or .json.",
                    path.string());
}

} // namespace panelctl
