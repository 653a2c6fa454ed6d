// fbset: what it prints, which is also the form of fb.modes, and its command line.

#include "base/excerpt.hpp"
#include "formats/import/readers.hpp"
#include "formats/import/text_lines.hpp"

#include <algorithm>

namespace panelctl {
namespace {

const Strings& geometry_names() {
    static const Strings names{"xres", "yres"};
    return names;
}

/// In the order that "timings" has them: each back porch before its front porch.
const Strings& timing_names() {
    static const Strings names{"pixclock", "left", "right", "upper", "lower", "hslen", "vslen"};
    return names;
}

/// Gathers a mode's settings, which come over several lines or commands.
class FbsetReader {
public:
    void read(const TextLine& line) {
        const std::size_t comment = line.is_comment() ? 0 : line.text.find('#', 1);
        const Words words = words_of(line.text.substr(0, comment), "\"");
        for (std::size_t i = 0; i < words.size(); ++i)
            read_setting(lower(words[i]), std::span(words).subspan(i + 1), line, i == 0);
        if (comment != std::string_view::npos)
            read_comment(words_of(line.text.substr(comment)));
    }

    SourceTimings finish() {
        end_mode();
        return std::move(found_);
    }

private:
    /// "# D: 9.200 MHz, H: 17.358 kHz, V: 60.272 Hz"
    void read_comment(const Words& words) {
        for (std::size_t i = 0; i + 1 < words.size(); ++i)
            if (words[i] == "V:" && !mode_.name.empty())
                mode_.claimed_hz = to_number(words[i + 1]);
    }

    void read_setting(const std::string& word, std::span<const std::string_view> rest,
                      const TextLine& line, bool first) {
        const bool is_option = word.starts_with('-');
        const std::string name = word.substr(std::min(word.find_first_not_of('-'), word.size()));
        // Other programs have -g and -t too.
        const bool is_short = word == "-g" || word == "-t";
        if (word == "endmode" ||
            (first && word == "mode" && line.text.find('"') < line.text.size())) {
            end_mode();
            mode_.name = rest.empty() ? "" : excerpt(rest[0]);
            mode_.claimed_hz = rate_in_name(mode_.name);
        } else if (word.ends_with("fbset")) {
            in_command_ = line.number;
        } else if (rest.empty() || (is_short && in_command_ != line.number)) {
            return;
        } else if (name == "geometry" || word == "-g") {
            read_numbers(geometry_names(), rest, line);
        } else if (name == "timings" || word == "-t") {
            read_numbers(timing_names(), rest, line);
        } else if (is_option &&
                   (contains(geometry_names(), name) || contains(timing_names(), name))) {
            read_numbers({name}, rest, line);
        } else {
            read_flag(name, lower(rest[0]));
        }
    }

    void read_flag(const std::string& name, const std::string& value) {
        const bool set = value == "high" || value == "true" || value == "1";
        if (name == "hsync")
            hsync_high_ = set;
        else if (name == "vsync")
            vsync_high_ = set;
        else if ((name == "laced" || name == "double") && set)
            mode_.progressive = false;
        else if (set && contains({"csync", "gsync", "extsync", "bcast"}, name) &&
                 !mode_.unread.contains(name))
            mode_.unread.insert(name);
    }

    void read_numbers(const Strings& names, std::span<const std::string_view> words,
                      const TextLine& line) {
        const std::vector<double> numbers = leading_numbers(words);
        if (numbers.size() < std::min<std::size_t>(2, names.size()))
            return; // Prose.
        if (names.size() > 1 && values_.contains(names[0]))
            end_mode();
        if (mode_.place.empty() || names[0] == "pixclock")
            mode_.place = line.place();
        for (std::size_t i = 0; i < std::min(names.size(), numbers.size()); ++i)
            values_[names[i]] = numbers[i];
    }

    void read_values(SourceTiming& timing) const {
        if (values_.contains("pixclock") && values_.at("pixclock") == 0)
            throw bad_input("the clock is zero. A DRM driver's framebuffer reports no timings: "
                            "panelctl probe shows the real mode");
        for (const Strings& names : {geometry_names(), timing_names()})
            for (const std::string& name : names)
                if (!values_.contains(name))
                    throw bad_input(
                        "{} is missing. fbset needs \"geometry {} ...\" and \"timings {}\"", name,
                        join(geometry_names(), " "), join(timing_names(), " "));
        const auto& value = values_;
        timing.h = SourceAxis::from_counts(value.at("xres"), value.at("right"), value.at("hslen"),
                                           value.at("left"));
        timing.v = SourceAxis::from_counts(value.at("yres"), value.at("lower"), value.at("vslen"),
                                           value.at("upper"));
        timing.h.sync_high = hsync_high_;
        timing.v.sync_high = vsync_high_;
        timing.set_clock_period(value.at("pixclock"), "pixclock");
    }

    void end_mode() {
        mode_.format = "fbset";
        if (!values_.empty())
            add_timing(found_, mode_, [this](SourceTiming& timing) { read_values(timing); });
        mode_ = {};
        values_.clear();
        hsync_high_ = vsync_high_ = false;
    }

    SourceTimings found_;
    SourceTiming mode_;
    std::map<std::string, double> values_;
    bool hsync_high_ = false;
    bool vsync_high_ = false;
    int in_command_ = 0; ///< The last line that named fbset.
};

} // namespace

void read_fbset(const Source& source, SourceTimings& found) {
    FbsetReader reader;
    for_each_line(source, [&](const TextLine& line) { reader.read(line); });
    found = reader.finish();
}

} // namespace panelctl
