// Rewrites Python and panel-mipi-dbi text in C's syntax, on the same lines.

#include "formats/import/init_reader.hpp"

namespace panelctl {
namespace {

/// "command 0x3A 0x66" or "delay 120" as a driver would write it.
std::string as_dbi_call(const Words& words) {
    Strings numbers(words.begin() + 1, words.end());
    // That format has no octal, and in its firmware file command 0 with one byte is a delay.
    for (std::string& number : numbers)
        if ((number[0] == '0' && to_integer(number) > 0) ||
            (numbers.size() == 2 && numbers[0].find_first_not_of("0xX") == number.npos))
            number = "?";
    return (words[0] == "delay" ? "msleep(" : "mipi_dbi_command(dbi, ") + join(numbers) + ");";
}

} // namespace

SourceFile in_c_syntax(const SourceFile& source) {
    const SourceFile padded{"", '\n' + source.text};
    if (!padded.mentions({"\ndef ", "\ncommand 0"}) &&
        (padded.mentions({";\n", "#define", "#if", "/*"}) || !padded.mentions({"#", "\ncommand"})))
        return source;
    std::string text;
    bool in_function = false;
    bool in_docstring = false;
    for (std::string_view rest = source.text; !rest.empty(); text += '\n') {
        const std::string_view whole = take_line(rest);
        const std::size_t quotes = std::min(whole.find(R"(""")"), whole.find("'''"));
        const bool is_prose = in_docstring || quotes != whole.npos;
        if (quotes != whole.npos && whole.find(whole.substr(quotes, 3), quotes + 3) == whole.npos)
            in_docstring = !in_docstring;
        std::string line(is_prose ? "" : trim(whole.substr(0, whole.find('#'))));
        const std::string word = line.substr(0, line.find_first_of(" \t("));
        if (!line.empty() && whole[0] == line[0] && std::exchange(in_function, false))
            text += "} ";
        if (line.ends_with(':') && !in_function && (word == "def" || has_part(line, "__main__"))) {
            line = (word == "def" ? line.substr(3, line.rfind(')') - 2) : "main()") + " {";
            in_function = true;
        } else if (line.ends_with(':')) {
            line = word + " goto;"; // The end of the block is not marked, so this stops the import.
        } else if ((word == "command" || word == "delay") && !contains_any(line, {"(", "="})) {
            line = as_dbi_call(words_of(line));
        }
        text += line;
    }
    return {source.name, text + (in_function ? "}" : "")};
}

} // namespace panelctl
