#include "power/trace.hpp"

/// A timing diagram as datasheets draw them: each edge has a column, so time is not to scale.
namespace panelctl {
namespace {

constexpr int least_plot_left = 220;
constexpr int column_width = 56;
constexpr int top = 84;
constexpr int wave_pitch = 44;
constexpr int wave_height = 24;
constexpr int interval_pitch = 26;
constexpr int figures_width = 290;
constexpr std::size_t most_columns = 48; ///< The newest are drawn.

/// An edge, or without a channel a moment that only an interval refers to.
struct Column {
    TimePoint time;
    std::optional<std::size_t> channel;
    double value = 0;
    Strings commands;  ///< Sends with nothing between them share a column.
    bool dims = false; ///< So do the steps of a fade.
};

struct Layout {
    std::vector<Column> columns;
    std::vector<bool> high_at_left; ///< For each channel.
    int plot_left = least_plot_left;

    int x_of(std::size_t column) const {
        return plot_left + column_width * static_cast<int>(column + 1);
    }
    int right() const { return x_of(columns.size()); }
};

std::vector<Column> edge_columns(const Trace& trace, std::vector<bool> high) {
    std::vector<Column> columns;
    for (const Edge& edge : trace.edges()) {
        Column* last =
            !columns.empty() && columns.back().channel == edge.channel ? &columns.back() : nullptr;
        Column column{edge.time, edge.channel, edge.value};
        column.dims = high[edge.channel] && edge.value != 0;
        high[edge.channel] = edge.value != 0;
        if (trace.channels()[edge.channel].name == "spi") {
            if (edge.sent.empty())
                continue;
            if (!last || find_by(trace.intervals(), &Interval::to, edge.time))
                last = &columns.emplace_back(Column{edge.time, edge.channel});
            last->commands.push_back(hex_bytes(std::span(edge.sent).first(1)));
        } else if (column.dims && last && last->dims) {
            *last = column;
        } else {
            columns.push_back(column);
        }
    }
    return columns;
}

Layout lay_out(const Trace& trace) {
    Layout layout;
    for (const Channel& channel : trace.channels())
        layout.high_at_left.push_back(channel.initial != 0);
    for (const Interval& interval : trace.intervals())
        layout.plot_left =
            std::max(layout.plot_left, 7 * static_cast<int>(interval.delay.label.size()) + 30);

    std::vector<Column>& columns = layout.columns = edge_columns(trace, layout.high_at_left);
    for (const Interval& interval : trace.intervals()) {
        for (const TimePoint time : {interval.from, interval.to}) {
            const auto place = std::ranges::partition_point(
                columns, [&](const Column& c) { return c.time < time; });
            if (time >= trace.start() && (place == columns.end() || place->time != time))
                columns.insert(place, {time});
        }
    }

    const auto first = columns.end() - std::min(columns.size(), most_columns);
    for (auto column = columns.begin(); column != first; ++column)
        if (column->channel)
            layout.high_at_left[*column->channel] = column->value != 0;
    columns.erase(columns.begin(), first);
    return layout;
}

/// Among the edges at `time`, that of `channel`, or else the first. Nothing if it is off the left.
std::optional<int> x_at(const Trace& trace, const Layout& layout, TimePoint time,
                        std::string_view channel) {
    std::optional<int> x;
    for (std::size_t i = 0; i < layout.columns.size(); ++i) {
        const Column& column = layout.columns[i];
        const bool named = column.channel && trace.channels()[*column.channel].name == channel;
        if (column.time == time && (!x || named))
            x = layout.x_of(i);
    }
    return x;
}

std::string text(int x, int y, std::string_view style, std::string_view content) {
    return fmt::format("<text x=\"{}\" y=\"{}\" class=\"{}\">{}</text>\n", x, y, style,
                       escape_markup(content));
}

std::string draw_wave(const Trace& trace, const Layout& layout, std::size_t channel) {
    const int low = top + wave_pitch * static_cast<int>(channel) + wave_height;
    const auto y_of = [&](bool high) { return high ? low - wave_height : low; };
    const std::string& name = trace.channels()[channel].name;

    std::string labels = text(20, low - 6, "name", upper(name));
    std::string path = fmt::format("M{} {}", layout.plot_left, y_of(layout.high_at_left[channel]));
    for (std::size_t i = 0; i < layout.columns.size(); ++i) {
        const Column& column = layout.columns[i];
        if (column.channel != channel)
            continue;
        const int x = layout.x_of(i);
        if (const Strings& commands = column.commands; !commands.empty()) {
            path += fmt::format("H{}v{}h6v{}", x - 3, -wave_height, wave_height);
            labels += text(x + 7, low - 13, "command", commands.front());
            if (commands.size() > 1)
                labels += text(x + 7, low - 2, "command dim",
                               commands.size() == 2 ? commands[1]
                                                    : fmt::format("+{}", commands.size() - 1));
            continue;
        }
        path += fmt::format("H{}L{} {}", x - 3, x + 3, y_of(column.value != 0));
        if (name == "pwm" && column.value != 0)
            labels += text(x + 9, low - 6, "dim", format_number(column.value, 1) + "%");
    }
    return fmt::format("<path class=\"wave\" d=\"{}H{}\"/>\n{}", path, layout.right(), labels);
}

std::string draw_interval(const Interval& interval, int from, int to, int y, int right) {
    const char* style = interval.ok() ? "ok" : "bad";
    return text(20, y + 4, "", interval.delay.label) +
           fmt::format("<path class=\"span {}\" d=\"M{} {}v10m0 -5H{}m0 -5v10\"/>\n", style, from,
                       y - 5, to) +
           text(right + 100, y + 4, fmt::format("figure {}", style),
                fmt::format("{:.1f} ms", interval.ms())) +
           text(right + 112, y + 4, interval.ok() ? "dim" : "bad",
                (interval.ok() ? "" : "NOT ") + interval.delay.limit_ms.describe() + " ms");
}

} // namespace

std::string trace_as_svg(const Trace& trace, std::string_view title) {
    const Layout layout = lay_out(trace);
    std::string body;
    for (std::size_t channel = 0; channel < trace.channels().size(); ++channel)
        body += draw_wave(trace, layout, channel);

    int y = top + wave_pitch * static_cast<int>(trace.channels().size());
    for (const Interval& interval : trace.intervals()) {
        if (const auto to = x_at(trace, layout, interval.to, interval.ends_on)) {
            const int from = x_at(trace, layout, interval.from, "").value_or(layout.plot_left);
            body += draw_interval(interval, from, *to, y + 8, layout.right());
            y += interval_pitch;
        }
    }

    std::string grid = text(20, top - 16, "dim", "ms, not to scale");
    for (std::size_t i = 0; i < layout.columns.size(); ++i) {
        const double ms = to_ms(layout.columns[i].time - trace.start());
        grid +=
            fmt::format("<path class=\"grid\" d=\"M{} {}V{}\"/>\n", layout.x_of(i), top - 10, y) +
            text(layout.x_of(i), top - 16, "dim time", format_number(ms, ms < 1e4 ? 1 : 0));
    }

    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}">
<style>
text {{ font: 13px sans-serif; fill: #1c2128 }}
.title {{ font-size: 16px; font-weight: bold }} .name {{ font-weight: bold }}
text.dim {{ fill: #667080 }} .time {{ font-size: 11px; text-anchor: middle }}
.command {{ font: 11px monospace }} .figure {{ font-weight: bold; text-anchor: end }}
text.ok {{ fill: #18703a }} text.bad {{ fill: #c0231b }}
path {{ fill: none }} .grid {{ stroke: #c9cfd8; stroke-dasharray: 2 3 }}
.wave {{ stroke: #1c2128; stroke-width: 2 }} .span {{ stroke-width: 1.5 }}
path.ok {{ stroke: #18703a }} path.bad {{ stroke: #c0231b }}
</style>
<rect width="100%" height="100%" fill="#fff"/>
{2}{3}{4}</svg>
)",
        layout.right() + figures_width, y + 16, text(20, 32, "title", title), grid, body);
}

} // namespace panelctl
