// fbset: what it prints, which is also the form of fb.modes, and its command line.

#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

constexpr std::array<std::string_view, 9> fbset_names{"xres",  "yres",  "pixclock", "left", "right",
                                                      "upper", "lower", "hslen",    "vslen"};

/// Gathers a mode's settings, which come over several lines or commands.
class FbsetReader {
public:
    explicit FbsetReader(SourceTimings& found) : found_(found) {}

    void read(const TextLine& line) {
        const std::size_t comment = line.is_comment() ? 0 : line.text.find('#', 1);
        const Words words = words_of(line.text.substr(0, comment), "\"");
        for (std::size_t i = 0; i < words.size(); ++i)
            read_setting(lower(words[i]), std::span(words).subspan(i + 1), line, i == 0);
        if (comment != std::string_view::npos)
            read_comment(words_of(line.text.substr(comment)));
    }

    void end_mode() {
        mode_.format = "fbset";
        if (!values_.empty())
            add_timing(found_, mode_, [this](SourceTiming& timing) { read_values(timing); });
        mode_ = {};
        values_.clear();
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
            read_numbers(std::span(fbset_names).first(2), rest, line);
        } else if (name == "timings" || word == "-t") {
            read_numbers(std::span(fbset_names).subspan(2), rest, line);
        } else if (word[0] == '-' && std::ranges::count(fbset_names, name) > 0) {
            read_numbers(Words{name}, rest, line);
        } else {
            read_flag(name, lower(rest[0]));
        }
    }

    void read_flag(const std::string& name, const std::string& value) {
        const bool set = value == "high" || value == "true" || value == "1";
        if (name == "hsync" || name == "vsync")
            (name == "hsync" ? mode_.h : mode_.v).sync_high = set;
        else if ((name == "laced" || name == "double") && set)
            mode_.progressive = false;
        else if (set && contains({"csync", "gsync", "extsync", "bcast"}, name) &&
                 !mode_.unread.contains(name))
            mode_.unread.insert(name);
    }

    void read_numbers(std::span<const std::string_view> names,
                      std::span<const std::string_view> words, const TextLine& line) {
        const std::vector<double> numbers = leading_numbers(words);
        if (numbers.size() < std::min<std::size_t>(2, names.size()))
            return; // Prose.
        if (names.size() > 1 && values_.contains(names[0]))
            end_mode();
        if (mode_.place.empty() || names[0] == "pixclock")
            mode_.place = line.place();
        for (std::size_t i = 0; i < std::min(names.size(), numbers.size()); ++i)
            values_[std::string(names[i])] = {line.place(), {numbers[i]}};
    }

    void read_values(SourceTiming& timing) const {
        Values values(values_, timing);
        if (values.is("pixclock", "0"))
            throw bad_input("the clock is zero. A DRM driver's framebuffer reports no timings: "
                            "panelctl probe shows the real mode");
        for (const std::string_view name : fbset_names)
            if (!values.has(name))
                throw bad_input(
                    "{} is missing. fbset needs \"geometry xres yres ...\" and \"timings "
                    "pixclock left right upper lower hslen vslen\"",
                    name);
        timing.h = values.axis({"xres", "right", "hslen", "left"});
        timing.v = values.axis({"yres", "lower", "vslen", "upper"});
        timing.h.sync_high = mode_.h.sync_high.value_or(false);
        timing.v.sync_high = mode_.v.sync_high.value_or(false);
        timing.set_clock_period(values.number("pixclock"), "pixclock");
    }

    SourceTimings& found_;
    SourceTiming mode_;
    Statements values_;
    int in_command_ = 0; ///< The last line that named fbset.
};

} // namespace

void read_fbset(const Source& source, SourceTimings& found) {
    FbsetReader reader(found);
    for_each_line(source, [&](const TextLine& line) { reader.read(line); });
    reader.end_mode();
}

} // namespace panelctl
