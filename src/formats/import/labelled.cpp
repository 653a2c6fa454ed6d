// A timing as a panel's maker writes it: "HBP: 43" in a text or a comment, or "#define HBP 43".

#include "base/c/preprocessor.hpp"
#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

using MacroPlaces = std::map<std::string, std::string>;

/// The usual name of the value that `label` stands for. Empty if it is no part of a timing.
std::string meaning_of(std::string_view label) {
    static const std::vector<Strings> spellings{
        {"width", "xsize", "h_res"},
        {"height", "ysize", "v_res"},
        {"hfp", "hfpd"},
        {"vfp", "vfpd"},
        {"hbp", "hbpd"},
        {"vbp", "vbpd"},
        {"hspw", "hpw", "hsw"},
        {"pclk", "dclk", "pclk_hz", "clk_hz", "pixel_clock_hz"},
        {"vspw", "vpw", "vsw"}};
    const std::string name = '_' + lower(excerpt(label));
    for (const Strings& endings : spellings)
        for (const std::string& ending : endings)
            if (name.ends_with(ending) && name.end()[-1 - std::ssize(ending)] == '_' &&
                !contains_any(name,
                              {"pin", "io_", "spi_", "i2c", "data", "pulse", "bus_", "touch"}))
                return endings[0];
    return {};
}

void add_label(Statements& labels, const std::string& name, const Stated& stated) {
    const auto [entry, is_new] = labels.try_emplace(name, stated);
    if (!is_new && entry->second.numbers != stated.numbers)
        entry->second = {stated.place, {}, "is given twice, with different values"};
}

/// `words` start with a possible label.
void read_label(std::span<const std::string_view> words, const TextLine& line, Statements& labels) {
    const auto digits = [&](std::size_t at) {
        return at < words.size() ? words[at].substr(0, words[at].find_first_not_of("0123456789."))
                                 : "";
    };
    if (digits(1).empty())
        return;
    if (words[0] == "resolution") { // As in "800 x 480" or "800(RGB)×480".
        const auto size = words.first(std::min<std::size_t>(words.size(), 5)).subspan(1);
        const std::string text = join({size.begin(), size.end()}, " ");
        const Words sides = words_of(text, "x×rgb");
        add_label(labels, "width", Stated::from_text(sides[0], line.place()));
        add_label(labels, "height",
                  Stated::from_text(sides.size() > 1 ? sides[1] : "", line.place()));
    } else if (const std::string name = meaning_of(words[0]); !name.empty()) {
        Stated stated =
            Stated::from_text(words[1].ends_with("hz") ? digits(1) : words[1], line.place());
        if (!digits(2).empty())
            stated.fault = "is followed by several numbers. Keep only the typical one";
        add_label(labels, name, stated);
    }
}

/// Macros replace what a comment says.
void read_macros(const Source& source, const MacroPlaces& macros, Statements& labels,
                 SourceTiming& timing) {
    Preprocessor tokens(source, [](const Include&) { return std::optional<SourceFile>(); });
    while (!macros.empty() && !tokens.next().ends())
        continue;
    tokens.on_undecided = [&](const Token&, std::string_view macro) {
        timing.warnings = {fmt::format("the timing depends on {}, which the file does not define",
                                       excerpt(macro))};
    };
    for (const auto& [name, place] : macros)
        labels.erase(meaning_of(name));
    for (const auto& [name, place] : macros) {
        tokens.insert({source.name, name});
        Tokens value;
        for (Token token = tokens.next(); !token.ends(); token = tokens.next())
            value.push_back(token);
        if (!value.empty() && !value[0].is(name)) // Otherwise its #if branch is not taken.
            add_label(labels, meaning_of(name), Stated::from_code({&value, 1}, place));
    }
}

} // namespace

void read_labelled_timing(const Source& source, SourceTimings& found) {
    if (!source.mentions({"hbp"}) || !source.mentions({"vbp"}))
        return;
    Statements labels;
    MacroPlaces macros;
    for_each_line(source, [&](const TextLine& line) {
        const std::string text = lower(line.text);
        const Words words = words_of(text, ":=,;()/*");
        if (words.size() > 1 && words[0] == "#define" && macros.size() < limits::panel_values &&
            !meaning_of(words[1]).empty())
            macros.emplace(words_of(line.text, ":=,;()/*")[1], line.place());
        if (!has_part(text, "#define"))
            for (std::size_t at = 0; at < words.size(); ++at)
                read_label(std::span(words).subspan(at), line, labels);
    });
    if (labels.size() + macros.size() < 4)
        return;
    add_timing(found, {.format = "labelled values", .place = source.name},
               [&](SourceTiming& timing) {
                   read_macros(source, macros, labels, timing);
                   Values values(labels, timing);
                   timing.has_code = source.mentions({"0x"});
                   timing.h = values.axis({"width", "hfp", "hspw", "hbp"});
                   timing.v = values.axis({"height", "vfp", "vspw", "vbp"});
                   // Such panels run at 1 to 999 MHz, so the size of the number tells its unit.
                   const double clock = values.number("pclk");
                   values.set_clock("pclk", clock < 1e3 ? "MHz" : clock < 1e6 ? "kHz" : "Hz");
               });
}

} // namespace panelctl
