// Rewrites Python and panel-mipi-dbi text in C's syntax, on the same lines.

#include "formats/import/init_reader.hpp"
#include "formats/import/text_lines.hpp"

namespace panelctl {
namespace {

/// "command 0x3A 0x66" or "delay 120" as a driver would write it.
std::string as_dbi_call(const Words& words) {
    // That format has no octal, and in its firmware file command 0 with one byte is a delay.
    const bool is_ambiguous =
        words.size() == 3 && words[1].find_first_not_of("0xX") == words[1].npos;
    Strings numbers;
    for (const std::string_view word : std::span(words).subspan(1))
        numbers.emplace_back(
            is_ambiguous || (word.size() > 1 && word[0] == '0' && to_integer(word)) ? "?" : word);
    return (words[0] == "delay" ? "msleep(" : "mipi_dbi_command(dbi, ") + join(numbers) + ");";
}

/// `line` ends in a colon. A block that import cannot follow is written as a loop.
std::string as_block_head(std::string_view word, std::string_view line) {
    const std::string rest(line.substr(word.size(), line.size() - word.size() - 1));
    if (word == "def")
        return rest.substr(0, rest.rfind(')') + 1);
    if (word == "class" || contains_any(rest, {"__main__"}))
        return "";
    if (word == "if" || word == "elif")
        return (word == "if" ? "if (" : "else if (") + rest + ')';
    return word == "else" ? "else" : "while (" + rest + ')';
}

} // namespace

SourceFile in_c_syntax(const SourceFile& source) {
    const SourceFile padded{"", '\n' + source.text};
    if (!source.name.ends_with(".py") &&
        (padded.mentions({";\n", "#define"}) ||
         !padded.mentions({"\ndef ", "\nimport ", "\n# ", "\n#!", "\ncommand", " command "})))
        return source;
    std::string text;
    std::vector<std::size_t> indents; // Of the blocks that are open.
    bool in_docstring = false;
    for (std::string_view rest = source.text; !rest.empty(); text += '\n') {
        const std::string_view whole = take_line(rest);
        const std::size_t quotes = std::min(whole.find(R"(""")"), whole.find("'''"));
        const bool is_prose = in_docstring || quotes != whole.npos;
        if (quotes != whole.npos && whole.find(whole.substr(quotes, 3), quotes + 3) == whole.npos)
            in_docstring = !in_docstring;
        std::string line(is_prose ? "" : trim(whole.substr(0, whole.find('#'))));
        for (const auto& [python, c] : {std::pair{"//", " /"}, {"GPIO.", "     "}})
            for (std::size_t at = 0;
                 (at = line.find(python, at)) != line.npos && !line.starts_with("//");)
                line.replace(at, std::strlen(c), c);
        for (;
             !line.empty() && !indents.empty() && whole.find_first_not_of(" \t") <= indents.back();
             indents.pop_back())
            text += "} ";
        const std::string word = line.substr(0, line.find_first_of(" \t(:"));
        if (line.ends_with(':')) {
            indents.push_back(whole.find_first_not_of(" \t"));
            text += as_block_head(word, line) + " {";
        } else if ((word == "command" || word == "delay") && !contains_any(line, {"(", "="})) {
            text += as_dbi_call(words_of(line));
        } else if (!contains({"import", "from", "pass"}, word)) {
            text += line;
        }
    }
    return {source.name, text + std::string(indents.size(), '}')};
}

} // namespace panelctl
