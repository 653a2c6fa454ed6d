// What edid-decode prints for a detailed timing, and what its releases before 2020 printed.
//
//   DTD 1:   800x600    60.316541 Hz   4:3     37.879 kHz     40.000000 MHz (211 mm x 158 mm)
//                Hfront   40 Hsync 128 Hback   88 Hpol P
//                Vfront    1 Vsync   4 Vback   23 Vpol P
//
//   Detailed mode: Clock 40.000 MHz, 211 mm x 158 mm
//                   800  840  968 1056 hborder 0
//                   600  601  605  628 vborder 0
//                  +hsync +vsync

#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

SourceAxis decoded_axis(Values& values, const std::string& prefix) {
    // A border is blanking on both sides of the picture, which the porches are printed without.
    const double border = values.extra(prefix + "border");
    SourceAxis axis = SourceAxis::from_counts(
        values.number(prefix + "active"), values.number(prefix + "front") + border,
        values.number(prefix + "sync"), values.number(prefix + "back") + border);
    values.choose(axis.sync_high, prefix + "pol", "p", "n");
    return axis;
}

class DecodedText {
public:
    explicit DecodedText(SourceTimings& found) : found_(found) {}

    void read(const TextLine& line) {
        const std::string text = lower(line.text);
        const Words words = words_of(text, ",()");
        if (words.empty() || (!stated_.empty() && read_detail(words, line)))
            return;
        finish();
        if (contains(words, "mhz"))
            read_heading(words, line);
        else if (words[0] == "manufacturer:" && words.size() > 1)
            product_ = {.vendor = upper(excerpt(words[1]))};
        else if (text.starts_with("displayport interface"))
            product_.link = Link::Type::edp;
        else if (has_part(text, "bits per primary color"))
            product_.bits = contains(words, "8") ? 8 : contains(words, "6") ? 6 : product_.bits;
    }

    void finish() {
        // The lists of standard modes have a heading alone.
        if (stated_.contains("hfront") || stated_.contains("vfront") ||
            (!stated_.empty() && start_.name.starts_with("DTD")))
            add_timing(found_, start_, [&](SourceTiming& timing) {
                Values values(stated_, timing);
                timing.h = decoded_axis(values, "h");
                timing.v = decoded_axis(values, "v");
                timing.set_clock({.typ = values.number("mhz")}, "MHz");
                timing.claimed_hz = values.extra("hz");
                timing.set_size(values.extra("width"), values.extra("height"));
            });
        stated_.clear();
    }

private:
    void set(std::string_view name, std::string_view text, const TextLine& line) {
        state(stated_, name, Stated::from_text(text, line.place()));
    }

    void read_heading(const Words& words, const TextLine& line) {
        start_ = product_;
        start_.format = "edid-decode";
        start_.place = line.place();
        if (words[0] == "dtd")
            start_.name = upper(excerpt(line.text.substr(0, line.text.find(':'))));
        start_.preferred = words[0] == "dtd" ? words[1] == "1:" : words[0] == "detailed" && first_;
        first_ = first_ && words[0] != "detailed";
        for (std::size_t i = 1; i < words.size(); ++i) {
            const Words size = split(words[i - 1], 'x');
            if (words[i] == "mhz" || words[i] == "hz") {
                set(words[i], words[i - 1], line);
            } else if (words[i] == "mm") {
                set(stated_.contains("width") ? "height" : "width", words[i - 1], line);
            } else if (size.size() == 2 && to_integer(size[0]) > 0) {
                start_.progressive = !size[1].ends_with('i');
                set("hactive", size[0], line);
                set("vactive", size[1].substr(0, size[1].find('i')), line);
            }
        }
    }

    bool read_detail(const Words& words, const TextLine& line) {
        const std::vector<double> at = leading_numbers(words);
        if (words[0] == "hfront" || words[0] == "vfront") {
            // An interlaced mode's lines go on to say which field they are for.
            for (std::size_t i = 0; i + 1 < words.size() && !words[i + 1].starts_with('+'); i += 2)
                set(words[i], words[i + 1], line);
        } else if (at.size() == 4 && words.size() > 4 && words[4].substr(1) == "border") {
            const std::string prefix(words[4].substr(0, 1));
            constexpr std::array names{"active", "front", "sync", "back"};
            for (std::size_t i = 0; i < names.size(); ++i)
                stated_[prefix + names[i]] = {line.place(), {at[i] - (i > 0 ? at[i - 1] : 0)}};
        } else if (words[0].substr(1) == "hsync") {
            for (const std::string_view word : words)
                if (word.size() == 6 && word.ends_with("sync"))
                    set(fmt::format("{}pol", word[1]), word[0] == '+' ? "p" : "n", line);
                else if (word == "interlaced")
                    start_.progressive = false;
        } else {
            return false;
        }
        return true;
    }

    SourceTimings& found_;
    SourceTiming product_; ///< What the lines above the timings say.
    SourceTiming start_;
    Statements stated_;
    bool first_ = true;
};

} // namespace

void read_edid_decode(const Source& source, SourceTimings& found) {
    // Its whole output starts with the EDID itself, and then that has been read.
    if (!source.mentions({"hfront ", "hborder ", "dtd 1:"}) ||
        find_by(found, &SourceTiming::format, "EDID"))
        return;
    DecodedText text(found);
    for_each_line(source, [&](const TextLine& line) { text.read(line); });
    text.finish();
}

} // namespace panelctl
