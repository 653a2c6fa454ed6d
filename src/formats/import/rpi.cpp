// A Raspberry Pi's config.txt: the vc4-kms-dpi-generic overlay, and the firmware's older lines.

#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

constexpr const char* overlay_name = "vc4-kms-dpi-generic";

constexpr std::array<std::pair<const char*, double>, 9> overlay_defaults{
    {{"clock-frequency", 29.5e6},
     {"hactive", 800},
     {"hbp", 96},
     {"hfp", 24},
     {"hsync", 72},
     {"vactive", 480},
     {"vbp", 7},
     {"vfp", 3},
     {"vsync", 10}}};

const Strings& overlay_parameters() {
    // clang-format off
    static const Strings names{
        "clock-frequency", "hactive", "hfp", "hsync", "hbp", "vactive", "vfp", "vsync", "vbp",
        "hsync-invert", "vsync-invert", "de-invert", "pixclk-invert", "interlaced",
        "width-mm", "height-mm", "rotate", "bus-format", "rgb-order", "rgb888", "bgr888",
        "rgb565", "rgb565-padhi", "rgb666-padhi", "bgr666", "bgr666-padhi",
        "backlight-gpio", "backlight-pwm", "backlight-pwm-chan", "backlight-pwm-gpio",
        "backlight-pwm-func", "backlight-def-brightness"};
    // clang-format on
    return names;
}

struct Overlay {
    std::string place;
    Statements settings;
    Strings warnings;
    int unknown_count = 0; ///< Only the first few get a warning.

    /// Parameters on a dtparam line may be for the base tree, so only likely typos get a warning.
    void add(std::string_view list, const TextLine& line, bool surely_ours) {
        for (const std::string_view item : split(list, ',')) {
            const std::size_t equals = std::min(item.find('='), item.size());
            const std::string name = excerpt(trim(item.substr(0, equals)));
            if (contains(overlay_parameters(), name)) {
                settings[name] = Stated::from_text(
                    trim(item.substr(std::min(equals + 1, item.size()))), line.place());
            } else if (!name.empty() && ++unknown_count <= 64) {
                const std::string hint = suggest(name, overlay_parameters());
                const bool near = hint.ends_with('?');
                if (near || surely_ours)
                    warnings.push_back(fmt::format(
                        "on line {}, \"{}\" is not a parameter of the overlay, and has no effect{}",
                        line.number, name, near ? ". " + hint : ""));
            }
        }
    }

    void read(SourceTiming& timing) {
        for (const auto& [name, usual] : overlay_defaults)
            if (settings.try_emplace(name, Stated{place, {usual}}).second)
                warnings.push_back(
                    fmt::format("{} is not given; the overlay's default is {:.0f}", name, usual));
        timing.warnings = warnings;
        Values values(settings, timing);
        values.set_clock("clock-frequency", "Hz");
        timing.h = values.axis({"hactive", "hfp", "hsync", "hbp"});
        timing.v = values.axis({"vactive", "vfp", "vsync", "vbp"});
        timing.h.sync_high = !values.take("hsync-invert");
        timing.v.sync_high = !values.take("vsync-invert");
        timing.de_high = !values.take("de-invert");
        timing.samples_on_rising_edge = values.take("pixclk-invert") != nullptr;
        timing.progressive = !values.take("interlaced");
        if (values.has("bus-format"))
            read_bus_format(values, "bus-format", timing);
        else
            timing.bits = values.take("rgb888") || values.has("bgr888") ? 8 : 6;
        timing.link = Link::Type::parallel;
        timing.set_size(values.extra("width-mm"), values.extra("height-mm"));
        timing.glass.rotation = read_rotation(values, "rotate");
        values.leave_to_board({"backlight-*", "rgb666-padhi"});
    }
};

void read_legacy_fields(std::string_view text, SourceTiming& timing) {
    const Words words = words_of(text, ",");
    const std::vector<double> field = leading_numbers(words);
    if (field.size() < std::min<std::size_t>(words.size(), 17))
        throw bad_input("field {}, \"{}\", is not a number", field.size() + 1,
                        excerpt(words[field.size()]));
    if (field.size() != 16 && field.size() != 17) // The last, the aspect ratio, is often left off.
        throw bad_input("{} has 17 fields, and this has {}", timing.name, words.size());
    timing.h = SourceAxis::from_counts(field[0], field[2], field[3], field[4]);
    timing.v = SourceAxis::from_counts(field[5], field[7], field[8], field[9]);
    timing.h.sync_high = field[1] != 0;
    timing.v.sync_high = field[6] != 0;
    timing.polarity_assumed = true;
    if (field[12] != 0)
        timing.warnings.emplace_back("left out the pixel repetition");
    timing.claimed_hz = field[13];
    timing.progressive = field[14] == 0;
    timing.set_clock({.typ = field[15]}, "Hz");
}

void read_output_format(const Stated& stated, SourceTiming& timing) {
    const std::string name = "dpi_output_format";
    const double number = Values({{name, stated}}, timing).number(name);
    // The bus, the clock's edge and two polarities. Bit 4 alone is the plain order of colours.
    const unsigned format = timing.known_bits(number, 0x3021f, name);
    const auto bit = [&](int index) { return (format >> index & 1) != 0; };
    timing.bits = (format & 0xf) == 7 ? 8 : 6;
    timing.samples_on_rising_edge = bit(9);
    timing.h.sync_high = timing.h.sync_high != bit(16);
    timing.v.sync_high = timing.v.sync_high != bit(17);
}

class ConfigReader {
public:
    void read(const TextLine& line) {
        const std::string text =
            replaced(lower(line.text.substr(0, line.text.find('#'))), "'", '"');
        const std::vector<std::string_view> parts = split(text, '"');
        if (parts.size() > 1 && trim(parts[0]).ends_with('=')) // As in Nix: key = "value";
            return read_setting(fmt::format("{}{}", parts[0], parts[1]), line);
        read_setting(std::string(parts[0]), line);
        for (std::size_t i = 1; i + 1 < parts.size(); i += 2) // A script's echo "key=value".
            if (parts[i].find('=') < parts[i].size() - 1)
                read_setting(std::string(parts[i]), line);
    }

    void read_setting(const std::string& text, const TextLine& line) {
        const std::size_t end = std::min(text.find_first_of("= \t"), text.size());
        const std::string key = text.substr(0, std::min(end, text.find(':'))); // hdmi_timings:1
        const std::string_view value = std::string_view(text).substr(
            std::min(text.find_first_not_of("= \t", end), text.size()));
        if (key == "dtoverlay") {
            end_overlay();
            const std::string_view name = value.substr(0, value.find_first_of(",:"));
            other_overlay_ = trim(name) != overlay_name;
            if (!other_overlay_)
                overlay_.emplace(Overlay{line.place()})
                    .add(value.substr(std::min(name.size() + 1, value.size())), line, true);
        } else if (key == "dtparam") {
            // People paste the parameters without the line above them.
            if (!overlay_ && !other_overlay_ && has_part(value, "hactive"))
                overlay_.emplace(Overlay{line.place()});
            if (overlay_)
                overlay_->add(value, line, false);
        } else if (key == "dpi_output_format") {
            output_format_ = Stated::from_text(trim(value), line.place());
        } else if ((key == "dpi_timings" || key == "hdmi_timings") &&
                   legacy_.size() <= limits::timings) {
            legacy_.emplace_back(SourceTiming{"config.txt", line.place(), key}, value);
        } else if (key == "enable_dpi_lcd") {
            dpi_enabled_ = trim(value) != "0";
        }
    }

    SourceTimings finish() {
        end_overlay();
        for (const auto& entry : legacy_)
            add_timing(found_, entry.first,
                       [&](auto& timing) { read_legacy(entry.second, timing); });
        return std::move(found_);
    }

private:
    void read_legacy(std::string_view fields, SourceTiming& timing) const {
        read_legacy_fields(fields, timing);
        timing.notes.push_back(fmt::format("a Raspberry Pi that uses KMS ignores {}", timing.name));
        // Before there was dpi_timings, hdmi_timings served for both.
        if (timing.name == "hdmi_timings" && !dpi_enabled_)
            return;
        timing.link = Link::Type::parallel;
        if (output_format_)
            read_output_format(*output_format_, timing);
        // On DPI a sync is low if exactly one of its field and its bit in dpi_output_format is set.
        // Raspberry Pi documents only that case, so a high sync is inferred.
        timing.h.sync_high = !*timing.h.sync_high;
        timing.v.sync_high = !*timing.v.sync_high;
        timing.polarity_assumed = *timing.h.sync_high || *timing.v.sync_high;
    }

    void end_overlay() {
        if (auto overlay = std::exchange(overlay_, std::nullopt))
            add_timing(found_, {"config.txt", overlay->place, overlay_name},
                       [&](SourceTiming& timing) { overlay->read(timing); });
    }

    SourceTimings found_;
    std::optional<Overlay> overlay_;
    bool other_overlay_ = false;
    std::vector<std::pair<SourceTiming, std::string>> legacy_; ///< Each with its fields.
    std::optional<Stated> output_format_;
    bool dpi_enabled_ = false;
};

} // namespace

void read_rpi_config(const Source& source, SourceTimings& found) {
    ConfigReader reader;
    for_each_line(source, [&](const TextLine& line) { reader.read(line); });
    found = reader.finish();
}

} // namespace panelctl
