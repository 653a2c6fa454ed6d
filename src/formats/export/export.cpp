#include "formats/export/export.hpp"

#include "devicetree/kernel.hpp"
#include "formats/comment.hpp"
#include "formats/export/writers.hpp"
#include "panel/check.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {
namespace {

struct Writer {
    const char* name;
    void (*write)(const ExportRequest&, Export&);
    std::string_view comment; ///< What starts each line of a comment.
    bool names_link;          ///< It makes the panel an LVDS or a parallel one.
};

/// A blob is only ever made by fitting the panel into one.
void write_dtb(const ExportRequest&, Export&) {
    throw bad_input("dtb needs the tree that the board boots").advise("Give it with --tree.");
}

// The one-line formats have no comments, so that a shell can pass them on as arguments.
constexpr std::array<Writer, 9> writers{{
    {"dts", write_dts, " *", true},
    {"overlay", write_overlay, " *", true},
    {"dtb", write_dtb, " *", true},
    {"panel-simple", write_panel_simple, " *", true},
    {"rpi", write_rpi_config, "#", true},
    {"modeline", write_modeline, "", false},
    {"kmstest", write_kmstest, "", false},
    {"fbset", write_fbset, "#", false},
    {"edid", write_edid, "", false},
}};

const Writer& writer_named(std::string_view format) {
    if (const Writer* writer = find_named(writers, format))
        return *writer;
    throw bad_input("unknown format \"{}\". {}", format, suggest(format, export_formats()));
}

std::string heading(const Panel& panel, const Export& out, std::string_view prefix) {
    std::string text = comment_lines(
        prefix, fmt::format("{} {}: {}", panel.vendor, panel.model, out.mode.describe()));
    if (!out.compatibles.empty())
        text += comment_lines(prefix, "The kernel needs " + join(out.needs()) + '.');
    for (const std::string& warning : out.warnings)
        text += comment_lines(prefix, "") + comment_lines(prefix, "Warning: " + warning + '.');
    if (!out.not_carried.empty())
        text += comment_lines(prefix, "") +
                comment_lines(prefix, "This format cannot express these datasheet rules:");
    for (const std::string& rule : out.not_carried)
        text += comment_lines(prefix, "- " + rule, 2);
    return text;
}

/// `text` in lower case, with `gap` for each run of anything but letters and digits.
std::string slug(std::string_view text, char gap) {
    std::string result;
    for (const char c : lower(text.substr(0, 64)))
        if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'))
            result += c;
        else if (!result.empty() && result.back() != gap)
            result += gap;
    if (result.ends_with(gap))
        result.pop_back();
    return result.empty() ? "unknown" : result;
}

} // namespace

Strings ExportNotes::needs() const {
    std::set<std::string> options;
    for (const std::string& compatible : compatibles)
        options.insert(option_for(compatible));
    return {options.begin(), options.end()};
}

Strings export_formats() {
    return names_in(writers);
}

Export export_panel(const ExportRequest& request, std::string_view format) {
    const Writer& writer = writer_named(format);
    if (writer.names_link)
        require_lvds_or_parallel(request.panel, writer.name);
    Export out{.mode = request.mode};
    writer.write(request, out);
    finish_export(request, format, out);
    return out;
}

std::vector<std::pair<std::string, std::string>> datasheet_rules(const ExportRequest& request) {
    const Panel& panel = request.panel;
    std::vector<std::pair<std::string, std::string>> rules;
    const auto limit = [&](std::string_view key, std::string_view label, const Range& range,
                           std::string_view unit) {
        if (range.max || range.min.value_or(0) > 0)
            rules.emplace_back(key, fmt::format("{}: {} {}", label, range.describe(), unit));
    };
    for (const Check& check : check_mode(panel, request.mode))
        if (!check.key.ends_with("_active"))
            limit(check.key, check.label, check.range, check.unit);
    for (const auto& [key, member] : power_rows)
        limit(key, interval_label(key), panel.power.*member, "ms");

    for (const std::string& steps : steps_beyond_short_form(panel))
        rules.emplace_back("sequence", steps);

    const Backlight& backlight = panel.backlight;
    limit("pwm_hz", "PWM frequency", backlight.pwm_hz, "Hz");
    limit("duty_percent", "PWM duty", backlight.duty_percent, "percent");
    limit("min_on_us", "PWM on time", {.min = backlight.min_on_us}, "us");
    limit("min_off_us", "PWM off time", {.min = backlight.min_off_us}, "us");
    if (backlight.enable_open_drain)
        rules.emplace_back("enable", "backlight enable: open-drain");

    const Link& link = panel.link;
    if (link.channels == 2)
        rules.emplace_back("channels", "two channels");
    if (!link.mappings.empty())
        rules.emplace_back("mappings", "LVDS mapping: " + join(link.mappings, " or "));
    if (!panel.assumed.contains("link.de"))
        rules.emplace_back("de", link.de_high ? "DE: active high" : "DE: active low");
    if (link.type == Link::Type::parallel && !panel.assumed.contains("link.samples_on"))
        rules.emplace_back("samples_on",
                           fmt::format("data is sampled on the {} edge",
                                       link.samples_on_rising_edge ? "rising" : "falling"));
    if (request.board.rotation.value_or(0) != 0)
        rules.emplace_back("rotation",
                           fmt::format("rotation: {} degrees", *request.board.rotation));
    Strings conditions = request.board.strap_conditions;
    conditions.push_back(mapping_sent(request));
    for (const Strap& strap : panel.straps)
        rules.emplace_back("straps", fmt::format("strap {}: {}", strap.name,
                                                 strap.level_for(conditions) ? "high" : "low"));
    return rules;
}

void require_lvds_or_parallel(const Panel& panel, std::string_view format) {
    if (set_up_by_kernel(panel.link.type))
        throw bad_input("{}'s link is {}, and {} describes only LVDS and parallel panels",
                        panel.model, name_of(panel.link.type), format)
            .advise("Such a panel needs its own driver. --format modeline or edid gives its "
                    "timing.");
}

void finish_export(const ExportRequest& request, std::string_view format, Export& out) {
    for (const auto& [key, phrase] : datasheet_rules(request))
        if (!out.carried.contains(key))
            out.not_carried.push_back(phrase);
    if (const std::string_view prefix = writer_named(format).comment; !prefix.empty()) {
        const std::string text = heading(request.panel, out, prefix);
        out.content.insert(0, prefix == "#" ? text : "/*\n" + text + " */\n\n");
    }
}

std::string mapping_sent(const ExportRequest& request) {
    const Link& link = request.panel.link;
    if (link.type != Link::Type::lvds)
        return {};
    return request.board.mapping.empty() ? std::string(link.usual_mapping())
                                         : request.board.mapping;
}

int bits_sent(const ExportRequest& request) {
    const std::string mapping = mapping_sent(request);
    return mapping.empty() ? request.panel.link.bits : bits_of_mapping(mapping);
}

std::string export_mapping(const ExportRequest& request, ExportNotes& notes) {
    std::string mapping = mapping_sent(request);
    notes.carried.insert("mappings");
    if (!mapping.empty() && request.board.mapping.empty() && request.panel.link.mappings.empty())
        notes.warn("the panel file states no LVDS mapping, so {} is assumed. Give another with "
                   "--mapping",
                   mapping);
    return mapping;
}

std::string compatible_of(const Panel& panel) {
    // Where the kernel's vendor-prefixes.yaml has other than the maker's name.
    static const std::map<std::string, std::string> prefixes{
        {"au-optronics", "auo"}, {"kyocera", "kyo"}, {"lg-display", "lg"}};
    const std::string vendor = slug(panel.vendor, '-');
    return (prefixes.contains(vendor) ? prefixes.at(vendor) : vendor) + ',' +
           slug(panel.model, '-');
}

std::string identifier_of(std::string_view text) {
    const std::string name = slug(text, '_');
    return name[0] <= '9' ? "lcd_" + name : name;
}

std::array<KernelDelay, 4> kernel_delays_for(const ExportRequest& request) {
    const Power& power = request.panel.power;
    return {{{"prepare", "vdd_to_signal_ms",
              power.after_rise(power.vdd_to_signal_ms, request.board.vdd_rise_ms)},
             {"enable", "signal_to_backlight_ms", power.signal_to_backlight_ms},
             {"disable", "backlight_to_signal_off_ms", power.backlight_to_signal_off_ms},
             {"unprepare", "vdd_off_ms", power.off_time(request.board.vdd_fall_ms)}}};
}

std::size_t choose_clock(const ExportRequest& request, Export& out, std::array<int, 2> khz) {
    const auto allowed = [&](int clock_khz) {
        return violations(request.panel, {clock_khz, request.mode.h, request.mode.v}).empty();
    };
    const std::size_t chosen = !allowed(khz[0]) && allowed(khz[1]) ? 1 : 0;
    out.mode.clock_khz = khz.at(chosen);
    if (out.mode != request.mode)
        out.warn("the format cannot hold a clock of {} MHz, and has {} MHz",
                 format_number(request.mode.clock_mhz()), format_number(out.mode.clock_mhz()));
    return chosen;
}

} // namespace panelctl
