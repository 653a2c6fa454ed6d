#include "base/c/preprocessor.hpp"

namespace panelctl {
namespace {

/// The name in `"name"` or `<name>`.
std::string included_name(std::string_view rest) {
    rest = trim(rest);
    rest.remove_prefix(rest.empty() ? 0 : 1);
    return std::string(rest.substr(0, rest.find_first_of("\">")));
}

Token truth(Token token, bool value) {
    token.kind = Token::Kind::number;
    token.text = value ? "1" : "0";
    return token;
}

Error too_deep(const Token& where, std::string_view what) {
    return bad_input("{}: {} nested deeper than {}", where.place(), what, limits::nesting);
}

bool is_within_itself(const Token& name) {
    int depth = 0;
    for (const Expansion* use = name.from; use; use = use->outer) {
        if (use->macro == name.text)
            return true;
        if (++depth == limits::nesting)
            throw too_deep(name, "macros");
    }
    return false;
}

} // namespace

Preprocessor::Preprocessor(const SourceFile& source, IncludeReader includes)
    : includes_(std::move(includes)), open_{Lexer(source)} {}

void Preprocessor::insert(SourceFile file) {
    open_.emplace_back(files_.emplace_back(std::move(file)));
}

void Preprocessor::include(const std::string& name, const Token& where) {
    if (open_.size() > limits::nesting)
        throw too_deep(where, "includes");
    auto file = includes_({name, where.file->name});
    included_bytes_ += file ? file->text.size() : 0;
    if (++include_count_ > limits::includes || included_bytes_ > limits::text_bytes)
        throw bad_input("{}: includes come to more than the limit of {} files or {} KiB",
                        where.place(), limits::includes, limits::text_bytes >> 10);
    if (file)
        insert(*std::move(file));
    else if (missing_.size() < 4 && !contains(missing_, excerpt(name)))
        missing_.push_back(missing_.size() < 3 ? excerpt(name) : "others");
}

std::string Preprocessor::missing_includes() const {
    return missing_.empty() ? "" : fmt::format("includes not found: {}", join(missing_));
}

Token Preprocessor::next() {
    for (;;) {
        const Token token = next_unexpanded();
        if (token.kind != Token::Kind::word || !expand(token))
            return token;
    }
}

Token Preprocessor::next_unexpanded() {
    if (!pending_.empty()) {
        const Token token = pending_.back();
        pending_.pop_back();
        return token;
    }
    for (;;) {
        const Token token = open_.back().next();
        if (token.ends() && open_.size() > 1) {
            open_.pop_back();
        } else if (!token.starts_line || !token.is("#") || !read_directive(token)) {
            if (on_undecided && !unknown_macro().empty())
                on_undecided(token, unknown_macro());
            if (token.ends() || active())
                return token;
        }
    }
}

/// For the innermost conditional's test.
bool Preprocessor::is_defined(std::string_view name) {
    if (!macros_.contains(name) && !undefined_.contains(name) && name != "__cplusplus")
        conditionals_.back().unknown_macro = name;
    return macros_.contains(name);
}

void Preprocessor::define(std::string_view name, std::string_view definition) {
    macros_[name] = definition;
    undecided_macros_.erase(name);
    if (unknown_macro() == name) // An include guard, or a default value.
        conditionals_.back().unknown_macro = {};
    else if (!unknown_macro().empty())
        undecided_macros_[name] = unknown_macro();
}

/// False if `hash` starts something else, such as the property #address-cells.
bool Preprocessor::read_directive(const Token& hash) {
    Lexer ahead = open_.back();
    const Token word = ahead.next();
    const std::string directive = lower(word.text);
    static const Strings conditionals{"if", "ifdef", "ifndef", "elif", "else", "endif"};
    static const Strings others{"include", "define", "undef", "pragma", "error", "warning"};
    // "# if" on its own is more likely a shell comment that was pasted along.
    const bool is_conditional =
        contains(conditionals, directive) && (!word.spaced || !conditionals_.empty());
    if (word.starts_line || !(is_conditional || contains(others, directive)))
        return false;

    const std::string_view rest = ahead.rest_of_line();
    open_.back() = ahead;
    if (is_conditional) {
        branch(directive, rest, hash);
    } else if (active() && directive == "include") {
        include(included_name(rest), hash);
    } else if (const Token name = Lexer(*hash.file, rest, hash.line).next();
               active() && !name.ends()) {
        if (directive == "undef")
            macros_.erase(*undefined_.insert(name.text).first);
        else if (directive == "define")
            define(name.text, rest.substr(name.text.data() + name.text.size() - rest.data()));
        if (macros_.size() + undefined_.size() > limits::macros)
            throw limits::exceeded(hash.place(), limits::macros, "macros");
    }
    return true;
}

void Preprocessor::branch(const std::string& directive, std::string_view rest, const Token& where) {
    if (directive.starts_with("if")) {
        if (conditionals_.size() == limits::nesting)
            throw too_deep(where, "conditionals");
        conditionals_.push_back({false, !active(), unknown_macro()});
    }
    if (conditionals_.empty()) // The pasted part began inside one.
        return;
    if (directive == "endif") {
        conditionals_.pop_back();
        return;
    }
    bool taken = !conditionals_.back().decided;
    if (taken && directive.ends_with("def"))
        taken =
            is_defined(Lexer(*where.file, rest, where.line).next().text) == (directive == "ifdef");
    else if (taken && directive != "else")
        taken = holds(rest, where);
    conditionals_.back().active = taken;
    conditionals_.back().decided = taken || conditionals_.back().decided;
}

bool Preprocessor::holds(std::string_view condition, const Token& where) {
    Tokens line;
    Lexer lexer(*where.file, condition, where.line);
    for (Token token = lexer.next(); !token.ends() && line.size() <= expression_tokens;
         token = lexer.next()) {
        // No kernel configuration is at hand, so only what the source defines is enabled.
        if (equal_ignoring_case(token.text, "defined") || token.is("IS_ENABLED")) {
            Token name = lexer.next();
            if (name.is("(")) {
                name = lexer.next();
                lexer.next();
            }
            token = truth(token, is_defined(name.text));
        }
        line.push_back(token);
    }
    put_back({.file = where.file, .line = where.line}); // An end, so that next() stops there.
    pending_.insert(pending_.end(), line.rbegin(), line.rend());

    Tokens expanded;
    for (Token token = next(); !token.ends(); token = next()) {
        if (token.kind == Token::Kind::word) { // Not defined, with or without arguments: 0.
            read_arguments(token);
            is_defined(token.text);
            token = truth(token, false);
        }
        if (expanded.size() <= expression_tokens)
            expanded.push_back(token);
    }
    try {
        return evaluate(expanded) != 0;
    } catch (const Error& error) {
        throw bad_input("{}: the condition {}", where.place(), error.what());
    }
}

void Preprocessor::spend(std::size_t bytes, const Token& where) {
    if ((expanded_bytes_ += bytes + 1) > limits::expanded_bytes)
        throw limits::exceeded(where.place(), limits::expanded_bytes >> 10, "KiB of macro text");
}

/// None if no parenthesis follows.
std::vector<Tokens> Preprocessor::read_arguments(const Token& name) {
    std::vector<Tokens> arguments;
    Token token = next_unexpanded();
    if (token.is("(")) {
        arguments.emplace_back();
        int depth = 0;
        while (!(token = next_unexpanded()).ends()) {
            spend(token.text.size(), name);
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (depth < 0)
                return arguments;
            if (depth == 0 && token.is(","))
                arguments.emplace_back();
            else
                arguments.back().push_back(token);
        }
    }
    put_back(token);
    return arguments;
}

Token Preprocessor::pasted(Token left, const Token& right) {
    spend(left.text.size(), left);
    left.text = pasted_.emplace_back(fmt::format("{}{}", left.text, right.text));
    return left;
}

/// Puts the macro's body next in line. False if `name` is not a macro here.
bool Preprocessor::expand(const Token& name) {
    const auto macro = macros_.find(name.text);
    if (macro == macros_.end() || is_within_itself(name))
        return false;
    const std::string_view definition = macro->second;
    Lexer body(*name.file, definition, name.line);

    std::map<std::string_view, Tokens> parameters;
    if (definition.starts_with('(')) {
        std::vector<Tokens> arguments = read_arguments(name);
        if (arguments.empty())
            return false;
        auto argument = arguments.begin();
        std::string_view last = "__VA_ARGS__"; // The parameter that takes any further arguments.
        for (Token token = body.next(); !token.ends() && !token.is(")"); token = body.next())
            if (token.kind == Token::Kind::word) {
                last = token.text;
                parameters[last] = argument == arguments.end() ? Tokens() : std::move(*argument++);
            } else if (token.is(",")) {
                last = "__VA_ARGS__";
            } else if (token.is(".")) {
                for (Tokens& rest = parameters[last]; argument != arguments.end(); ++argument) {
                    if (!rest.empty())
                        rest.push_back({",", name.file, nullptr, name.line, Token::Kind::symbol});
                    rest.insert(rest.end(), argument->begin(), argument->end());
                }
            }
    }
    spend(definition.size(), name);

    const Expansion& use = expansions_.emplace_back(Expansion{name.text, name.from});
    Tokens result;
    bool pasting = false;
    for (Token token = body.next(); !token.ends(); token = body.next()) {
        if (token.is("##") && !result.empty()) {
            pasting = !result.back().is(","); // As in ", ##__VA_ARGS__".
            continue;
        }
        token.from = &use;
        const auto parameter = parameters.find(token.text);
        bool first = true;
        for (Token part : parameter == parameters.end() ? Tokens{token} : parameter->second) {
            spend(part.text.size(), name);
            if (std::exchange(first, false))
                part.spaced = result.empty() ? name.spaced : token.spaced;
            part.line = name.line;
            part.starts_line = false;
            if (std::exchange(pasting, false))
                result.back() = pasted(result.back(), part);
            else
                result.push_back(part);
        }
        pasting = false;
    }
    if (const auto cause = undecided_macros_.find(name.text);
        on_undecided && cause != undecided_macros_.end())
        for (const Token& token : result)
            on_undecided(token, cause->second);
    pending_.insert(pending_.end(), result.rbegin(), result.rend());
    return true;
}

} // namespace panelctl
