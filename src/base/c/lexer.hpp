#pragma once

#include "base/source_file.hpp"

#include <cstdint>

namespace panelctl {

struct Expansion;

/// A token of C, which device-tree source shares. It points into its SourceFile.
struct Token {
    enum class Kind : char { end, word, number, string, symbol };

    std::string_view text;
    const SourceFile* file = nullptr;
    const Expansion* from = nullptr; ///< The macro whose body it came from.
    int line = 0;
    Kind kind = Kind::end;
    bool spaced = false; ///< Something blank comes before it.
    bool starts_line = false;

    bool ends() const { return kind == Kind::end; }
    bool is(std::string_view spelling) const { return text == spelling; }
    std::string place() const;
    std::string unquoted() const; ///< A string's contents, cut as excerpt() does.
};

using Tokens = std::vector<Token>;

/// Takes any text, since prose often comes along with pasted code. Copy it to look ahead.
class Lexer {
public:
    explicit Lexer(const SourceFile& file) : Lexer(file, file.text, file.first_line) {}
    Lexer(const SourceFile& file, std::string_view text, int line)
        : file_(&file), rest_(text), line_(line) {}

    /// Throws bad input for a comment that never ends.
    Token next();

    /// Takes what is left of a directive: up to the first newline that ends it.
    std::string_view rest_of_line();

    using CommentVisitor = std::function<void(std::string_view text, int line)>;
    const CommentVisitor* on_comment = nullptr;

private:
    void skip_blanks(bool across_lines);
    std::string_view take(std::size_t size);

    const SourceFile* file_;
    std::string_view rest_;
    int line_;
    bool at_line_start_ = true;
};

/// Readers collect no more of an expression than one token past this.
constexpr std::size_t expression_tokens = 256;

/// The value of an integer expression of C whose macros are already expanded. Throws bad input
/// whose message follows the name of the thing that has this value: "divides by zero".
std::int64_t evaluate(const Tokens& tokens);

} // namespace panelctl
