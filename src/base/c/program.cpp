#include "base/c/program.hpp"

namespace panelctl {
namespace {

bool opens(const Token& token) {
    return token.is("(") || token.is("[") || token.is("{");
}

bool has_at(Code code, std::size_t index, std::string_view text) {
    return index < code.size() && code[index].is(text);
}

Code take_tokens(Code& code, std::size_t count) {
    return std::exchange(code, code.subspan(count)).first(count);
}

bool has_header(const Token& word) {
    return word.is("if") || word.is("switch") || word.is("for") || word.is("while");
}

std::size_t size_before(Code code, std::string_view end) {
    std::size_t size = 0;
    while (size < code.size() && !code[size].is(end)) {
        size = (opens(code[size]) ? closing_bracket(code, size) : size) + 1;
        const Token& last = code[size - 1];
        if (end == ";" && size < code.size() && code[size].line > last.line &&
            code[size].kind == Token::Kind::word && !last.is("return") &&
            (last.kind != Token::Kind::symbol || last.is(")") || last.is("]") || last.is("}")))
            break;
    }
    return size;
}

/// If `name[...] = {` starts at `at`, the index of that brace. Otherwise 0.
std::size_t initialiser_brace(Code code, std::size_t at) {
    std::size_t next = at + 1;
    if (has_at(code, next, "["))
        while (next < std::min(code.size(), at + 16) && !code[next].is("=") && !code[next].is(";"))
            ++next;
    const bool is_member = at > 0 && code[at - 1].is(".");
    return !is_member && has_at(code, next, "=") && has_at(code, next + 1, "{") ? next + 1 : 0;
}

} // namespace

std::size_t closing_bracket(Code code, std::size_t open) {
    int depth = 0;
    for (std::size_t at = open; at < code.size(); ++at)
        if (opens(code[at]) && ++depth > limits::nesting)
            throw bad_input("{}: nested deeper than {}", code[at].place(), limits::nesting);
        else if ((code[at].is(")") || code[at].is("]") || code[at].is("}")) && --depth == 0)
            return at;
    throw bad_input("{}: this \"{}\" is never closed", code[open].place(), code[open].text);
}

bool is_enclosed(Code code, std::string_view bracket) {
    return has_at(code, 0, bracket) && closing_bracket(code, 0) == code.size() - 1;
}

Code inside(Code brackets) {
    return brackets.subspan(1, brackets.size() - 2);
}

std::vector<Code> split_at_commas(Code code) {
    std::vector<Code> pieces;
    while (!code.empty()) {
        pieces.push_back(take_tokens(code, size_before(code, ",")));
        take_tokens(code, code.empty() ? 0 : 1);
    }
    return pieces;
}

std::size_t equals_sign(Code code) {
    for (std::size_t at = 0; at < code.size() && !code[at].is("("); ++at)
        if (code[at].is("="))
            return at;
    return 0;
}

bool starts_declaration(const Token& token) {
    static const Strings words{"static",   "const",   "struct", "void", "int",
                               "unsigned", "char",    "bool",   "enum", "auto",
                               "extern",   "typedef", "u8",     "u16",  "u32"};
    return contains(words, lower(token.text)) || token.text.ends_with("_t");
}

Code member_value(Code braces, std::string_view name) {
    for (const Code field : split_at_commas(inside(braces)))
        if (field.size() > 3 && field[0].is(".") && field[1].is(name) && field[2].is("="))
            return field.subspan(3);
    return {};
}

bool is_call_at(Code code, std::size_t at) {
    if (code[at].kind != Token::Kind::word || !has_at(code, at + 1, "(") || has_header(code[at]) ||
        code[at].is("case") || code[at].is("return"))
        return false;
    // In a prototype, a type comes before the name, and no number is among the arguments.
    const Code arguments = code.first(closing_bracket(code, at + 1)).subspan(at);
    return at == 0 || code[at - 1].kind != Token::Kind::word ||
           code[at - 1].line != code[at].line ||
           contains({"return", "else", "do"}, code[at - 1].text) ||
           find_by(arguments, &Token::kind, Token::Kind::number);
}

std::optional<Call> Call::at(Code code, std::size_t at) {
    return is_call_at(code, at) ? parse(code.first(closing_bracket(code, at + 1) + 1).subspan(at))
                                : std::nullopt;
}

std::optional<Call> Call::parse(Code code) {
    const auto is_word = [&](std::size_t at) { return code[at].kind == Token::Kind::word; };
    std::size_t open = 0;
    for (; open < code.size() && !code[open].is("("); ++open)
        if (is_word(open) ? open > 0 && is_word(open - 1)
                          : open == 0 || !contains({".", "-", ">", ":"}, code[open].text))
            return std::nullopt;
    if (code.size() == 1 && open == 1)
        return Call{code.data()};
    if (open == 0 || !is_word(open - 1) || !is_enclosed(code.subspan(open), "("))
        return std::nullopt;
    return Call{&code[open - 1], split_at_commas(inside(code.subspan(open)))};
}

Statement take_statement(Code& code, int depth) {
    using Kind = Statement::Kind;
    if (code.empty())
        return {};
    const Code start = code;
    const Token& first = code[0];
    if (depth > limits::nesting)
        throw bad_input("{}: nested deeper than {}", first.place(), limits::nesting);
    const auto take_header = [&] {
        return inside(take_tokens(code, closing_bracket(code, 1) + 1).subspan(1));
    };
    Statement statement;
    if (first.is("{")) {
        statement = {.kind = Kind::block,
                     .body = inside(take_tokens(code, closing_bracket(code, 0) + 1))};
    } else if (first.is("do")) {
        take_tokens(code, 1);
        statement = {.kind = Kind::loop, .body = take_statement(code, depth + 1).all};
        if (has_at(code, 0, "while") && has_at(code, 1, "("))
            statement.head = take_header();
        if (statement.head.size() == 1 && statement.head[0].is("0"))
            statement.kind = Kind::block;
    } else if (has_header(first) && has_at(code, 1, "(")) {
        statement.kind = first.is("if")       ? Kind::if_else
                         : first.is("switch") ? Kind::switch_cases
                                              : Kind::loop;
        statement.head = take_header();
        statement.body = take_statement(code, depth + 1).all;
        if (first.is("if") && has_at(code, 0, ";") && has_at(code, 1, "else"))
            take_tokens(code, 1); // After a macro's do { } while (0).
        if (first.is("if") && has_at(code, 0, "else")) {
            take_tokens(code, 1);
            statement.otherwise = take_statement(code, depth + 1).all;
        }
    } else {
        const bool is_label = first.is("case") || (first.kind == Token::Kind::word &&
                                                   has_at(code, 1, ":") && !has_at(code, 2, ":"));
        const std::string_view end = is_label ? ":" : ";";
        statement.kind = is_label ? Kind::label : Kind::simple;
        statement.head = take_tokens(code, size_before(code, end)).subspan(is_label ? 1 : 0);
        take_tokens(code, has_at(code, 0, end) ? 1 : 0);
    }
    statement.all = start.first(start.size() - code.size());
    return statement;
}

std::optional<Code> Program::member(Code braces, std::string_view pointer, Code path) const {
    static const Token zero{.text = "0", .kind = Token::Kind::number};
    while (path.size() > 3 && !path[0].is(pointer))
        path = path.subspan(3);
    for (std::size_t at = 3; at < path.size(); at += 3) {
        if (braces.size() == 2 && variables.contains(braces[1].text))
            braces = definition(braces[1].text);
        spend(braces, 0);
        if (!is_enclosed(braces, "{") || !braces[1].is("."))
            return std::nullopt;
        braces = member_value(braces, path[at].text);
        if (at + 1 == path.size()) // C sets a member that is left out to zero.
            return braces.empty() ? Code(&zero, 1) : braces;
    }
    return std::nullopt;
}

Code Program::definition(std::string_view name) const {
    const Code code = functions.contains(name) ? functions.at(name) : variables.at(name);
    const auto line =
        name == outside ? undecided_.begin() : undecided_.lower_bound({code[0].file, code[0].line});
    if (line != undecided_.end() &&
        (name == outside || line->first <= std::pair(code[0].file, code.back().line)))
        throw bad_input("{}:{}: this line depends on {}, which the file does not define",
                        line->first.first->name, line->first.second, excerpt(line->second))
            .advise("Put \"#define {0} 1\" or \"#undef {0}\" at its top.", excerpt(line->second));
    if (defined_twice_.contains(name))
        throw bad_input("{}: {} is defined more than once", code[0].place(), excerpt(name));
    return code;
}

void Program::spend(Code code, int depth) const {
    if (((spent_ += code.size()) > 8 * limits::table_tokens || depth > limits::nesting) &&
        !code.empty())
        throw bad_input("{}: the code is too long or too deeply nested to follow", code[0].place());
}

Program::Program(Preprocessor& source, bool (*matters)(const Token&)) {
    source.on_undecided = [this, matters](const Token& token, std::string_view macro) {
        if (undecided_.size() < limits::table_tokens && matters(token))
            undecided_.try_emplace({token.file, token.line}, macro);
    };
    for (Token token = source.next(); !token.ends(); token = source.next()) {
        if (tokens.size() == limits::table_tokens)
            throw limits::exceeded(token.place(), limits::table_tokens, "tokens of code");
        tokens.push_back(token);
    }
    const Code code = tokens;
    const auto braces = [&](std::size_t open) {
        return code.subspan(open, closing_bracket(code, open) + 1 - open);
    };
    std::size_t defined_until = 0;
    for (std::size_t at = 0; at < code.size(); ++at) {
        const Token& name = code[at];
        if (name.kind == Token::Kind::word && !has_header(name)) {
            const auto define = [&](auto& definitions, std::size_t brace) {
                if (!definitions.emplace(name.text, braces(brace)).second)
                    defined_twice_.insert(name.text);
                defined_until = std::max(defined_until, brace + braces(brace).size());
            };
            if (const std::size_t brace = initialiser_brace(code, at))
                define(variables, brace);
            else if (at >= defined_until && has_at(code, at + 1, "("))
                if (const std::size_t after = closing_bracket(code, at + 1) + 1;
                    has_at(code, after, "{"))
                    define(functions, after);
        }
        if (at >= defined_until)
            outside_.push_back(name);
    }
    functions[outside] = outside_;
}

} // namespace panelctl
