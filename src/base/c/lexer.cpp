#include "base/c/lexer.hpp"

#include "base/error.hpp"

namespace panelctl {
namespace {

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
}

/// A string that is left open ends with its line.
std::size_t string_size(std::string_view text) {
    std::size_t size = 1;
    while (size < text.size() && text[size] != '"' && text[size] != '\n')
        size += text[size] == '\\' ? 2 : 1;
    return size < text.size() && text[size] == '"' ? size + 1 : size;
}

std::pair<Token::Kind, std::size_t> measure(std::string_view text) {
    const char first = text[0];
    if (first == '"')
        return {Token::Kind::string, string_size(text)};
    if (is_digit(first) || is_letter(first)) {
        const bool number = is_digit(first);
        std::size_t size = 1;
        while (size < text.size() &&
               (is_letter(text[size]) || is_digit(text[size]) || (number && text[size] == '.')))
            ++size;
        return {number ? Token::Kind::number : Token::Kind::word, size};
    }
    const char second = text.size() > 1 ? text[1] : ' ';
    if (first == '\'' && text.size() > 2 && text[2] == '\'' && second != '\n')
        return {Token::Kind::number, 3};
    const std::string_view paired = second == first ? "<>=&|#" : second == '=' ? "<>!" : "";
    return {Token::Kind::symbol, paired.find(first) == std::string_view::npos ? 1 : 2};
}

} // namespace

std::string Token::place() const {
    return fmt::format("{}:{}", file->name, line);
}

std::string Token::unquoted() const {
    std::string contents;
    for (std::size_t i = 1; i < text.size() && text[i] != '"'; ++i)
        contents += text[i] == '\\' && i + 1 < text.size() ? text[++i] : text[i];
    return excerpt(contents);
}

std::string_view Lexer::take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    line_ += static_cast<int>(std::ranges::count(taken, '\n'));
    return taken;
}

void Lexer::skip_blanks(bool across_lines) {
    while (!rest_.empty()) {
        const char c = rest_[0];
        if (c == '\n' && !across_lines)
            return;
        if (static_cast<unsigned char>(c) <= ' ') {
            at_line_start_ = at_line_start_ || c == '\n';
            take(1);
        } else if (c == '\\' && rest_.starts_with("\\\n")) {
            take(2);
        } else if (c == '/' && (rest_.starts_with("//") || rest_.starts_with("/*"))) {
            const bool is_block = rest_[1] == '*';
            const std::size_t end = rest_.find(is_block ? "*/" : "\n", 2);
            if (is_block && end == std::string_view::npos)
                throw bad_input("{}:{}: this comment never ends", file_->name, line_);
            if (on_comment)
                (*on_comment)(rest_.substr(0, end), line_);
            take(is_block ? end + 2 : end);
        } else {
            return;
        }
    }
}

Token Lexer::next() {
    const std::size_t before = rest_.size();
    skip_blanks(true);
    Token token{.file = file_,
                .line = line_,
                .spaced = rest_.size() != before || at_line_start_,
                .starts_line = std::exchange(at_line_start_, false)};
    if (!rest_.empty()) {
        const auto [kind, size] = measure(rest_);
        token.kind = kind;
        token.text = take(size);
    }
    return token;
}

std::string_view Lexer::rest_of_line() {
    const std::string_view start = rest_;
    for (skip_blanks(false); !rest_.empty() && rest_[0] != '\n'; skip_blanks(false))
        take(measure(rest_).second);
    return start.substr(0, start.size() - rest_.size());
}

} // namespace panelctl
