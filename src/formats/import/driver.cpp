// The kernel's drm_display_mode and display_timing, and the panel_desc that points at them.

#include "base/c/expression.hpp"
#include "base/c/initialisers.hpp"
#include "formats/bus_format.hpp"
#include "formats/import/readers.hpp"

#include <algorithm>

namespace panelctl {
namespace {

/// Of the initialisers that are kept until the file's end: many times the kernel's largest table.
constexpr std::size_t most_tokens = 500'000;

/// The arguments of the kernel's DRM_MODE(), in order.
constexpr const char* drm_mode_macro =
    "#define DRM_MODE(a, b, c, d, e, f, g, h, i, j, k, l, m, n) .type = b, .clock = c, "
    ".hdisplay = d, .hsync_start = e, .hsync_end = f, .htotal = g, .vdisplay = i, "
    ".vsync_start = j, .vsync_end = k, .vtotal = l, .flags = n\n";

const std::set<std::string, std::less<>>& members() {
    // clang-format off
    static const std::set<std::string, std::less<>> names{
        "clock", "hdisplay", "hsync_start", "hsync_end", "htotal", "vrefresh", "type", "flags",
        "vdisplay", "vsync_start", "vsync_end", "vtotal", "width_mm", "height_mm",
        "pixelclock", "hactive", "hfront_porch", "hsync_len", "hback_porch",
        "vactive", "vfront_porch", "vsync_len", "vback_porch",
        "modes", "timings", "bpc", "size", "delay", "bus_format", "bus_flags", "connector_type",
        "compatible", "data"};
    // clang-format on
    return names;
}

/// Reads an initialiser's values. A bad one moves the timing's place to its own line.
class Fields {
public:
    Fields(const Initialiser& initialiser, SourceTiming& timing)
        : fields_(initialiser.fields), timing_(timing) {}

    bool has(std::string_view name) const { return fields_.contains(name); }

    double number(const std::string& name) const {
        if (!has(name))
            throw bad_input(".{} is missing", name);
        const Tokens& value = fields_.at(name);
        try {
            return static_cast<double>(evaluate(value));
        } catch (const Error& error) {
            timing_.place = value[0].place();
            throw bad_input(".{} {}", name.substr(0, name.find_last_not_of(".012") + 1),
                            error.what());
        }
    }

    /// For what is good to know but not needed: 0 if it is absent or bad.
    double extra(const std::string& name) const {
        try {
            return has(name) ? static_cast<double>(evaluate(fields_.at(name))) : 0;
        } catch (const Error& error) {
            timing_.warnings.push_back(fmt::format("left out .{}, which {}", name, error.what()));
            return 0;
        }
    }

    Range range(const std::string& name) const {
        if (has(name + ".0") && (!has(name + ".2") || has(name + ".3")))
            throw bad_input(".{} must be {{ min, typ, max }}", name);
        if (has(name + ".0"))
            return {number(name + ".0"), number(name + ".1"), number(name + ".2")};
        if (!has(name + ".typ"))
            return {.typ = number(name)};
        if (has(name + ".min") && has(name + ".max"))
            return {number(name + ".min"), number(name + ".typ"), number(name + ".max")};
        return {.typ = number(name + ".typ")};
    }

    /// Whether the value has a constant whose name ends so.
    bool names(std::string_view field, std::string_view ending) const {
        const auto found = fields_.find(field);
        return found != fields_.end() &&
               std::any_of(found->second.begin(), found->second.end(),
                           [&](const Token& token) { return upper(token.text).ends_with(ending); });
    }

    /// Sets `flag` if the value has either constant.
    void choose(std::optional<bool>& flag, std::string_view field, std::string_view yes,
                std::string_view no) const {
        if (names(field, yes) || names(field, no))
            flag = names(field, yes);
    }

    /// The flags of a value that is written as a number, as in a dump.
    unsigned bits(const std::string& name) const {
        const bool numeric =
            has(name) &&
            std::none_of(fields_.at(name).begin(), fields_.at(name).end(),
                         [](const Token& token) { return token.kind == Token::Kind::word; });
        return numeric ? static_cast<unsigned>(static_cast<std::int64_t>(extra(name))) : 0;
    }

private:
    const decltype(Initialiser::fields)& fields_;
    SourceTiming& timing_;
};

void read_display_mode(const Fields& fields, SourceTiming& timing) {
    timing.format = "drm_display_mode";
    std::vector<double> positions;
    for (const std::string prefix : {"h", "v"})
        for (const char* member : {"display", "sync_start", "sync_end", "total"})
            positions.push_back(fields.number(prefix + member));
    timing.set_positions(positions);
    timing.set_clock({.typ = fields.number("clock")}, "kHz");
    timing.claimed_hz = fields.extra("vrefresh");
    timing.set_size(fields.extra("width_mm"), fields.extra("height_mm"));
    timing.set_drm_flags(fields.bits("flags"));
    fields.choose(timing.h.sync_high, "flags", "_PHSYNC", "_NHSYNC");
    fields.choose(timing.v.sync_high, "flags", "_PVSYNC", "_NVSYNC");
    if (fields.names("flags", "_INTERLACE") || fields.names("flags", "_DBLSCAN"))
        timing.progressive = false;
}

void read_display_timing(const Fields& fields, SourceTiming& timing) {
    timing.format = "display_timing";
    for (const auto& [axis, prefix] : {std::pair{&timing.h, std::string("h")}, {&timing.v, "v"}}) {
        *axis = {*fields.range(prefix + "active").typ, fields.range(prefix + "front_porch"),
                 fields.range(prefix + "sync_len"), fields.range(prefix + "back_porch")};
        fields.choose(axis->sync_high, "flags", upper(prefix + "sync_high"),
                      upper(prefix + "sync_low"));
    }
    timing.set_clock(fields.range("pixelclock"), "Hz");
    fields.choose(timing.de_high, "flags", "_DE_HIGH", "_DE_LOW");
    // These name the edge that drives the data. The panel samples on the other.
    fields.choose(timing.samples_on_rising_edge, "flags", "_PIXDATA_NEGEDGE", "_PIXDATA_POSEDGE");
    timing.progressive =
        !fields.names("flags", "_INTERLACED") && !fields.names("flags", "_DOUBLESCAN");
}

void read_descriptor(const Fields& fields, SourceTiming& timing) {
    timing.set_size(fields.extra("size.width"), fields.extra("size.height"));
    for (const auto& [name, key] : kernel_delays)
        timing.set_delay(key, fields.extra(fmt::format("delay.{}", name)));

    for (const BusFormat& format : bus_formats) {
        if (!fields.names("bus_format", format.name))
            continue;
        timing.link = Link::Type::parallel;
        timing.bits = format.bits;
        if (!format.mapping.empty())
            timing.set_mapping(format.mapping);
    }
    if (const double bits = fields.extra("bpc"); !timing.bits && (bits == 6 || bits == 8))
        timing.bits = static_cast<int>(bits);
    if (fields.names("connector_type", "_LVDS"))
        timing.link = Link::Type::lvds;
    else if (fields.names("connector_type", "_DPI") && !timing.link)
        timing.link = Link::Type::parallel;

    fields.choose(timing.de_high, "bus_flags", "_DE_HIGH", "_DE_LOW");
    auto& rising = timing.samples_on_rising_edge;
    fields.choose(rising, "bus_flags", "_PIXDATA_NEGEDGE", "_PIXDATA_POSEDGE");
    fields.choose(rising, "bus_flags", "_PIXDATA_DRIVE_NEGEDGE", "_PIXDATA_DRIVE_POSEDGE");
    fields.choose(rising, "bus_flags", "_PIXDATA_SAMPLE_POSEDGE", "_PIXDATA_SAMPLE_NEGEDGE");
}

bool has_member(const Initialiser& initialiser, const std::string& name) {
    const auto next = initialiser.fields.lower_bound(name);
    return next != initialiser.fields.end() && next->first.starts_with(name);
}

/// The variable in `.field = &variable`. Empty if there is no such field.
std::string target_of(const Initialiser& initialiser, std::string_view field) {
    if (const auto found = initialiser.fields.find(field); found != initialiser.fields.end())
        for (const Token& token : found->second)
            if (token.kind == Token::Kind::word)
                return std::string(token.text);
    return {};
}

/// A driver's tables: compatible strings lead to descriptors, and descriptors to timings.
class Tables {
public:
    void add(Initialiser&& initialiser) {
        const std::string timing =
            target_of(initialiser, "modes") + target_of(initialiser, "timings");
        const bool is_timing =
            has_member(initialiser, "hdisplay") || has_member(initialiser, "hactive");
        const auto compatible = initialiser.fields.find("compatible");
        if (!is_timing && timing.empty() && compatible == initialiser.fields.end())
            return;
        for (const auto& [name, value] : initialiser.fields)
            tokens_ += value.size() + 4;
        if (tokens_ > most_tokens)
            throw bad_input("{}: its tables are longer than the limit of {} tokens",
                            initialiser.start.place(), most_tokens);

        if (is_timing) {
            timings_.push_back(std::move(initialiser));
        } else if (!timing.empty()) {
            descriptors_.emplace(timing, std::move(initialiser));
        } else if (const Token& name = compatible->second[0]; name.kind == Token::Kind::string) {
            Strings& names = compatibles_[target_of(initialiser, "data")];
            if (names.size() < 8)
                names.push_back(name.unquoted());
        }
    }

    /// A timing that several descriptors share is listed for each of them.
    SourceTimings timings() const {
        SourceTimings found;
        for (const Initialiser& timing : timings_) {
            const auto [first, last] = descriptors_.equal_range(timing.variable);
            if (first == last)
                read(timing, nullptr, found);
            for (auto entry = first; entry != last; ++entry)
                read(timing, &entry->second, found);
        }
        return found;
    }

private:
    void read(const Initialiser& values, const Initialiser* descriptor,
              SourceTimings& found) const {
        add_timing(
            found, {.place = values.start.place(), .name = values.variable},
            [&](SourceTiming& timing) {
                if (descriptor) {
                    timing.aliases.push_back(std::exchange(timing.name, descriptor->variable));
                    if (const auto names = compatibles_.find(timing.name);
                        names != compatibles_.end())
                        for (const std::string& name : names->second)
                            timing.set_compatible(name);
                }
                const Fields fields(values, timing);
                (fields.has("hdisplay") ? read_display_mode : read_display_timing)(fields, timing);
                if (descriptor)
                    read_descriptor(Fields(*descriptor, timing), timing);
            });
    }

    std::vector<Initialiser> timings_;
    std::multimap<std::string, Initialiser> descriptors_; ///< By the timing's variable.
    std::map<std::string, Strings> compatibles_;          ///< By the descriptor's variable.
    std::size_t tokens_ = 0;
};

} // namespace

void read_driver_source(const Source& source, SourceTimings& found) {
    if (!source.mentions({".hdisplay", ".hactive", "drm_mode("}))
        return;
    // A driver's own headers may hold its numbers. The kernel's, all in folders, would only turn
    // the names of flags into values.
    Preprocessor tokens(source, [&](const Include& include) {
        return include.name.find('/') == std::string::npos ? source.includes(include)
                                                           : SourceFile{};
    });
    tokens.insert({source.name, drm_mode_macro});
    Tables tables;
    for_each_initialiser(tokens, members(),
                         [&](Initialiser&& initialiser) { tables.add(std::move(initialiser)); });
    found = tables.timings();
    for (SourceTiming& timing : found)
        timing.add_remark(tokens.missing_includes());
}

} // namespace panelctl
