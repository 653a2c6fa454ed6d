#include "formats/export/writers.hpp"
#include "panel/duty.hpp"

#include <algorithm>
#include <cmath>

namespace panelctl {
namespace {

/// Source text, indented as its nodes nest.
class Source {
public:
    template <class... Args>
    void line(fmt::format_string<Args...> format, Args&&... args) {
        text_ +=
            std::string(depth_, '\t') + fmt::format(format, std::forward<Args>(args)...) + '\n';
    }

    void open(std::string_view heading) {
        if (!text_.empty() && !text_.ends_with("{\n"))
            text_ += '\n';
        line("{} {{", heading);
        ++depth_;
    }

    void close() {
        --depth_;
        line("}};");
    }

    const std::string& text() const { return text_; }

private:
    std::string text_;
    std::size_t depth_ = 0;
};

/// Level N is the allowed duty nearest to N percent, in hundredths of a percent.
std::vector<int> brightness_levels(const DutyRange& duties) {
    std::vector<int> levels;
    for (int percent = 0; percent <= 100; ++percent) {
        const double exact = 100 * duties.nearest(percent);
        const double nearest = std::round(exact);
        const bool allowed = duties.allows(duties.on_time(nearest / 100));
        levels.push_back(
            static_cast<int>(allowed ? nearest : nearest + (nearest < exact ? 1 : -1)));
    }
    return levels;
}

class TreeWriter {
public:
    TreeWriter(const ExportRequest& request, Export& out)
        : request_(request), panel_(request.panel), board_(request.board), out_(out),
          // Names of its own keep it from merging with a panel that the board already has.
          prefix_(identifier_of(panel_.name.substr(0, 16))) {}

    /// The nodes under `root`, and the controller's side of the link.
    std::string nodes(std::string_view root) {
        source_.open(root);
        write_supplies();
        write_backlight();
        write_panel();
        source_.close();
        for (std::size_t i = 0; i < board_.endpoints.size(); ++i) {
            source_.open('&' + board_.endpoints[i]);
            source_.line("remote-endpoint = <&{}>;", input_label(i));
            source_.close();
        }
        if (board_.endpoints.empty())
            out_.warnings.emplace_back("the panel is linked to no display controller. Name the "
                                       "controller's endpoint with --endpoint");
        return source_.text();
    }

    /// Nodes for the controllers that nodes() referred to, so that it compiles without a board.
    std::string stand_ins() const {
        if (controllers_.empty())
            return {};
        Source source;
        source.open("/");
        int number = 0;
        for (const auto& [label, kinds] : controllers_) {
            source.open(fmt::format("{}: stand-in-{}", label, ++number));
            for (const std::string& kind : kinds)
                source.line("#{}-cells = <{}>;", kind, kind == "gpio" ? 2 : 3);
            if (kinds.contains("gpio"))
                source.line("gpio-controller;");
            source.close();
        }
        source.close();
        return '\n' + source.text();
    }

private:
    std::string label(std::string_view part) const { return fmt::format("{}_{}", prefix_, part); }

    std::string input_label(std::size_t channel) const {
        return label(panel_.link.channels == 1 ? "in" : channel == 0 ? "in_odd" : "in_even");
    }

    void open(std::string_view part, std::string_view kind, std::string_view ending = "") {
        std::string name = fmt::format("{}-{}{}", kind, prefix_, ending);
        std::replace(name.begin(), name.end(), '_', '-');
        source_.open(fmt::format("{}: {}", label(part), name));
    }

    /// "&gpio1 5", or a placeholder that cannot be mistaken for a label.
    std::string specifier(const TreeOutput& output, const std::string& kind,
                          std::string_view part) {
        std::string controller = output.label;
        if (controller.empty()) {
            controller = "PLACEHOLDER_" + upper(part);
            out_.warnings.push_back(fmt::format("{} stands for {}", controller, output.wanted));
        }
        controllers_[controller].insert(kind);
        return fmt::format("&{} {}", controller, output.index);
    }

    /// The flags are numbers, so that the text needs no header.
    void write_gpio(std::string_view property, const TreeOutput& line, std::string_view part) {
        source_.line("{} = <{} {}>; /* active {}{} */", property, specifier(line, "gpio", part),
                     (line.inverted ? 1 : 0) | (line.open_drain ? 6 : 0),
                     line.inverted ? "low" : "high", line.open_drain ? ", open drain" : "");
    }

    void open_regulator(const std::string& part, const TreeOutput& line) {
        open(part, "regulator", '-' + part);
        source_.line("compatible = \"regulator-fixed\";");
        source_.line("regulator-name = \"{}\";", label(part));
        write_gpio("gpio", line, part);
        if (!line.inverted)
            source_.line("enable-active-high;");
    }

    void write_supplies() {
        if (board_.transmitter) {
            open_regulator("transmitter", *board_.transmitter);
            source_.close();
        }
        if (!board_.vdd)
            return;
        open_regulator("vdd", *board_.vdd);
        if (board_.transmitter) // A regulator's input comes on before it, and goes off after it.
            source_.line("vin-supply = <&{}>;", label("transmitter"));
        source_.line("startup-delay-us = <{:.0f}>;", 1e3 * power_on_ms(request_));
        source_.line("off-on-delay-us = <{:.0f}>;", 1e3 * power_off_ms(request_));
        source_.close();
        carry_minimum("vdd_off_ms", panel_.power.vdd_off_ms);
        out_.warnings.emplace_back(
            "the kernel starts the display controller before it switches VDD on");
    }

    void carry_minimum(const char* key, const Range& range) {
        if (!range.max)
            out_.carried.insert(key);
    }

    void write_backlight() {
        if (!board_.pwm && !board_.backlight_device.empty())
            out_.warnings.push_back(fmt::format(
                "the backlight \"{}\" has a node already, and is not linked to the panel",
                board_.backlight_device));
        if (board_.pwm) {
            write_pwm_backlight();
        } else if (board_.blen) {
            open("backlight", "backlight");
            source_.line("compatible = \"gpio-backlight\";");
            write_gpio("gpios", *board_.blen, "blen");
            source_.close();
        }
        if (board_.backlight_supply && !board_.pwm)
            out_.warnings.emplace_back(
                "the backlight's supply is left out: only a PWM backlight has one");
        if (board_.blen && board_.blen->open_drain)
            out_.carried.insert("enable");
        if (board_.pwm && board_.blen)
            out_.warnings.emplace_back(
                "a modeset lights the backlight, after post-pwm-on-delay-ms");
        else if (board_.pwm || board_.blen)
            out_.warnings.emplace_back("a modeset lights the backlight at once. The kernel can "
                                       "delay only an enable line beside a PWM");
    }

    void write_pwm_backlight() {
        if (board_.backlight_supply) {
            open_regulator("lamp", *board_.backlight_supply);
            source_.close();
        }
        const DutyRange duties(panel_.backlight, board_.pwm_hz);
        open("backlight", "backlight");
        source_.line("compatible = \"pwm-backlight\";");
        source_.line("pwms = <{} {} {}>;", specifier(*board_.pwm, "pwm", "pwm"),
                     duties.period().count(), board_.pwm->inverted ? 1 : 0);
        out_.carried.insert("pwm_hz");
        if (board_.backlight_supply)
            source_.line("power-supply = <&{}>;", label("lamp"));
        if (board_.blen) {
            // The panel's driver starts the backlight after the signal and stops it before, so
            // the driver's two waits around the enable line are the datasheet's.
            const Power& power = panel_.power;
            write_gpio("enable-gpios", *board_.blen, "blen");
            source_.line("post-pwm-on-delay-ms = <{:.0f}>;",
                         std::ceil(power.signal_to_backlight_ms.min.value_or(0)));
            source_.line("pwm-off-delay-ms = <{:.0f}>;",
                         std::ceil(power.backlight_to_signal_off_ms.min.value_or(0)));
            carry_minimum("signal_to_backlight_ms", power.signal_to_backlight_ms);
            carry_minimum("backlight_to_signal_off_ms", power.backlight_to_signal_off_ms);
        }
        write_levels(duties);
        source_.close();
    }

    void write_levels(const DutyRange& duties) {
        std::vector<int> levels = brightness_levels(duties);
        // The driver takes the highest level for 100%, whatever its value.
        if (std::exchange(levels.back(), 10'000) == 10'000)
            out_.carried.insert({"duty_percent", "min_on_us", "min_off_us"});
        else
            out_.warnings.emplace_back(
                "brightness 100 is a duty of 100%, which the datasheet forbids");
        source_.line("/* Level N is the allowed duty nearest to N%. Allowed: {}. */",
                     duties.describe());
        source_.line("brightness-levels = <0");
        for (std::size_t row = 1; row < levels.size(); row += 10) {
            Strings cells;
            for (std::size_t i = row; i < row + 10; ++i)
                cells.push_back(std::to_string(levels[i]));
            source_.line("\t{}{}", join(cells, " "), row + 10 < levels.size() ? "" : ">;");
        }
        source_.line("default-brightness-level = <{:.0f}>;", std::ceil(board_.brightness_percent));
    }

    void write_panel() {
        const std::string mapping = export_mapping(request_, out_);
        open("panel", "panel");
        source_.line("compatible = \"{}\", \"{}\";", compatible_of(panel_),
                     mapping.empty() ? "panel-dpi" : "panel-lvds");
        if (!mapping.empty())
            source_.line("data-mapping = \"{}\";", mapping);
        else
            out_.warnings.push_back(
                fmt::format("panel-dpi cannot state the bus's width: set {} bits on the controller",
                            3 * panel_.link.bits));
        // panel-lvds does not probe without them.
        source_.line("width-mm = <{:.0f}>;", panel_.glass.width_mm.value_or(0));
        source_.line("height-mm = <{:.0f}>;", panel_.glass.height_mm.value_or(0));
        if (board_.vdd || board_.transmitter)
            source_.line("power-supply = <&{}>;", label(board_.vdd ? "vdd" : "transmitter"));
        if (board_.pwm || board_.blen)
            source_.line("backlight = <&{}>;", label("backlight"));
        write_timing();
        write_ports();
        source_.close();
    }

    void write_axis(const std::string& prefix, const AxisTable& table, const Axis& axis) {
        const auto row = [&](const char* property, const char* key, const Range& range, int count) {
            if (!range.min || !range.max || !range.allows(count))
                return source_.line("{}{} = <{}>;", prefix, property, count);
            source_.line("{}{} = <{:.0f} {} {:.0f}>;", prefix, property, *range.min, count,
                         *range.max);
            out_.carried.insert(prefix + key);
        };
        source_.line("{}active = <{}>;", prefix, axis.active);
        row("front-porch", "_front_porch", table.front_porch, axis.front_porch);
        row("sync-len", "_sync", table.sync, axis.sync);
        row("back-porch", "_back_porch", table.back_porch, axis.back_porch);
        source_.line("{}sync-active = <{:d}>;", prefix, axis.sync_high);
    }

    void write_timing() {
        const Timing timing = panel_.kms_timing();
        source_.open("panel-timing");
        // The binding has no range for the clock.
        source_.line("clock-frequency = <{}>;", request_.mode.clock_khz * 1000);
        write_axis("h", timing.h, request_.mode.h);
        write_axis("v", timing.v, request_.mode.v);
        source_.line("de-active = <{:d}>;", panel_.link.de_high);
        if (panel_.link.type == Link::Type::parallel) // The edge that drives, not that samples.
            source_.line("pixelclk-active = <{:d}>;", !panel_.link.samples_on_rising_edge);
        source_.close();
        out_.carried.insert({"de", "samples_on"});
    }

    void write_endpoint(std::size_t channel) {
        source_.open(input_label(channel) + ": endpoint");
        if (channel < board_.endpoints.size())
            source_.line("remote-endpoint = <&{}>;", board_.endpoints[channel]);
        source_.close();
    }

    void write_ports() {
        if (panel_.link.channels == 1) {
            source_.open("port");
            write_endpoint(0);
            source_.close();
            return;
        }
        source_.open("ports");
        source_.line("#address-cells = <1>;");
        source_.line("#size-cells = <0>;");
        for (const std::size_t channel : {0, 1}) {
            source_.open(fmt::format("port@{}", channel));
            source_.line("reg = <{}>;", channel);
            source_.line("dual-lvds-{}-pixels;", channel == 0 ? "odd" : "even");
            write_endpoint(channel);
            source_.close();
        }
        source_.close();
        out_.carried.insert("channels");
    }

    const ExportRequest& request_;
    const Panel& panel_;
    const ExportBoard& board_;
    Export& out_;
    std::string prefix_;
    Source source_;
    std::map<std::string, std::set<std::string>> controllers_; ///< "gpio" or "pwm", by label.
};

} // namespace

void write_dts(const ExportRequest& request, Export& out) {
    TreeWriter writer(request, out);
    out.content = writer.nodes("/");
    // dtc needs the version first in a file, and refuses it anywhere else.
    if (!request.board.joins_a_tree)
        out.content = "/dts-v1/;\n" + writer.stand_ins() +
                      "\n/* All above only lets this compile alone. Append the rest to the board's "
                      "file. */\n\n" +
                      out.content;
}

void write_overlay(const ExportRequest& request, Export& out) {
    out.content = "/dts-v1/;\n/plugin/;\n\n" + TreeWriter(request, out).nodes("&{/}");
}

} // namespace panelctl
