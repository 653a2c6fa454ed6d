// A timing as a panel's maker writes it: "HBP: 43" in a text or a comment, or "#define HBP 43".

#include "base/c/expression.hpp"
#include "base/c/preprocessor.hpp"
#include "base/excerpt.hpp"
#include "formats/import/readers.hpp"
#include "formats/import/text_lines.hpp"
#include "formats/import/values.hpp"

namespace panelctl {
namespace {

/// The usual name of the value that `label` stands for. Empty if it is no part of a timing.
std::string_view meaning_of(const std::string& label) {
    static const std::map<std::string_view, Strings> spellings{
        {"width", {"width", "xsize", "h_res"}},
        {"height", {"height", "ysize", "v_res"}},
        {"pclk", {"pclk", "dclk", "pclk_hz", "clk_hz", "pixel_clock_hz"}},
        {"hfp", {"hfp", "hfpd"}},
        {"vfp", {"vfp", "vfpd"}},
        {"hspw", {"hspw", "hpw", "hsw"}},
        {"vspw", {"vspw", "vpw", "vsw"}},
        {"hbp", {"hbp", "hbpd"}},
        {"vbp", {"vbp", "vbpd"}}};
    for (const auto& [name, endings] : spellings)
        for (const std::string& ending : endings)
            if (label == ending ||
                (label.ends_with(ending) && label.end()[-1 - std::ssize(ending)] == '_'))
                return contains_any(
                           label, {"pin", "io_", "spi_", "i2c", "data", "pulse", "bus_w", "touch"})
                           ? ""
                           : name;
    return {};
}

class LabelledValues {
public:
    void read_lines(const SourceFile& source) {
        for_each_line(source, [&](const TextLine& line) {
            const std::string text = lower(line.text);
            const Words words = words_of(text, ":=,;()/*");
            if (words.size() > 1 && words[0] == "#define" &&
                macros_.size() < limits::panel_values && !meaning_of(std::string(words[1])).empty())
                macros_.emplace(words_of(line.text, ":=,;()/*")[1], line.place());
            if (!contains_any(text, {"#define"}))
                for (std::size_t at = 0; at + 1 < words.size(); ++at)
                    read_label(std::span(words).subspan(at), line.place());
        });
    }

    /// Macros replace what a comment says.
    void read_macros(const Source& source, SourceTiming& timing) {
        Preprocessor tokens(source, [](const Include&) { return std::optional<SourceFile>(); });
        while (!macros_.empty() && !tokens.next().ends())
            continue;
        std::string_view undecided;
        tokens.on_undecided = [&](const Token&, std::string_view macro) { undecided = macro; };
        for (const auto& [name, place] : macros_)
            stated_.erase(std::string(meaning_of(lower(name))));
        for (const auto& [name, place] : macros_) {
            tokens.insert({source.name, name});
            Tokens value;
            for (Token token = tokens.next(); !token.ends(); token = tokens.next())
                value.push_back(token);
            if (value.empty() || value[0].is(name)) // It is in a branch that is not taken.
                continue;
            Stated stated{place};
            try {
                stated.numbers = {static_cast<double>(evaluate(value))};
            } catch (const Error& error) {
                stated.fault = error.what();
            }
            add(meaning_of(lower(name)), std::move(stated));
        }
        if (!undecided.empty())
            timing.warnings.push_back(fmt::format(
                "the timing depends on {}, which the file does not define", excerpt(undecided)));
    }

    bool has_porches() const { return stated_.size() + macros_.size() >= 4; }

    void read(SourceTiming& timing) const {
        Values values(stated_, timing);
        timing.h = {values.number("width"),
                    {.typ = values.number("hfp")},
                    {.typ = values.number("hspw")},
                    {.typ = values.number("hbp")}};
        timing.v = {values.number("height"),
                    {.typ = values.number("vfp")},
                    {.typ = values.number("vspw")},
                    {.typ = values.number("vbp")}};
        // Panels with such a table run at 1 to 999 MHz, so the size tells the unit.
        const double clock = values.number("pclk");
        values.set_clock("pclk", {.typ = clock}, clock < 1e3 ? "MHz" : clock < 1e6 ? "kHz" : "Hz");
    }

private:
    void add(std::string_view name, Stated stated) {
        const auto [entry, is_new] = stated_.try_emplace(std::string(name), stated);
        if (!is_new && entry->second.numbers != stated.numbers)
            entry->second = {stated.place, {}, "is given twice, with different values"};
    }

    void read_label(std::span<const std::string_view> words, const std::string& place) {
        const auto digits = [](std::string_view word) {
            return word.substr(0, word.find_first_not_of("0123456789."));
        };
        const std::string_view name = meaning_of(excerpt(words[0]));
        const std::string_view number = digits(words[1]);
        if (number.empty())
            return;
        if (words[0] == "resolution") {
            std::string size;
            for (const std::string_view word :
                 words.subspan(1, std::min<std::size_t>(words.size() - 1, 4)))
                size += fmt::format("{} ", word);
            const Words sides = words_of(size, "x\xc3\x97rgb");
            add("width", Stated::from_text(sides[0], place));
            add("height", Stated::from_text(sides.size() > 1 ? sides[1] : "", place));
        } else if (!name.empty()) {
            const bool has_unit = words[1].ends_with("hz");
            Stated stated = Stated::from_text(has_unit ? number : words[1], place);
            if (words.size() > 2 && !digits(words[2]).empty())
                stated.fault = "is followed by several numbers. Keep only the typical one";
            add(name, std::move(stated));
        }
    }

    Statements stated_;
    std::map<std::string, std::string> macros_; ///< The place of each, by name.
};

} // namespace

void read_labelled_timing(const Source& source, SourceTimings& found) {
    if (!source.mentions({"hbp"}) || !source.mentions({"vbp"}))
        return;
    LabelledValues values;
    values.read_lines(source);
    if (values.has_porches())
        add_timing(found,
                   {.format = "labelled values",
                    .place = source.name,
                    .has_code = source.mentions({"0x"})},
                   [&](SourceTiming& timing) {
                       values.read_macros(source, timing);
                       values.read(timing);
                   });
}

} // namespace panelctl
