#include "base/c/initialisers.hpp"

namespace panelctl {
namespace {

constexpr std::size_t most_elements = 16;

struct Level {
    Initialiser initialiser;
    std::size_t owner = 0; ///< The level that gets its fields: itself, unless it is a member.
    std::string member;    ///< Its path within the owner.
    bool has_elements = false;
};

class InitialiserParser {
public:
    InitialiserParser(Preprocessor& tokens, const std::function<void(Initialiser&&)>& visit)
        : tokens_(tokens), visit_(visit) {}

    void parse() {
        for (Token token = tokens_.next(); !token.ends(); token = tokens_.next()) {
            // Anywhere else a dot takes a member in a statement.
            const bool starts_field =
                std::exchange(between_fields_, token.is(",")) || token.starts_line;
            if (token.is("{"))
                open("", token);
            else if (token.is("}"))
                close();
            else if (token.is(".") && starts_field)
                read_field(token);
            else if (levels_.back().has_elements && !token.is(","))
                read_element(token);
            else
                follow_declaration(token);
        }
        for (std::size_t open = levels_.size(); open > 0; --open)
            close();
    }

private:
    /// In `const struct a b[N] __initconst = {`, the variable is b.
    void follow_declaration(const Token& token) {
        if (token.is(";"))
            type_.clear();
        else if (equal_ignoring_case(last_word_, "struct"))
            type_ = lower(excerpt(token.text));
        if (token.is("[") || token.is("]") || token.is(";"))
            in_brackets_ = token.is("[");
        else if (token.kind == Token::Kind::word && !in_brackets_ && !token.text.starts_with("__"))
            last_word_ = token.text;
        assigned_ = token.is("=");
    }

    void open(const std::string& member, const Token& brace) {
        if (levels_.size() > limits::nesting)
            throw bad_input("{}: nested deeper than {}", brace.place(), limits::nesting);
        const Level& outer = levels_.back();
        Level level{{outer.initialiser.type, outer.initialiser.variable, brace},
                    member.empty() ? levels_.size() : outer.owner,
                    member};
        if (std::exchange(assigned_, false) && level.initialiser.variable.empty())
            level.initialiser = {type_, excerpt(last_word_), brace};
        // Other braces may be a function's.
        const Token first = tokens_.next();
        tokens_.put_back(first);
        level.has_elements = !member.empty() || first.kind == Token::Kind::string ||
                             equal_ignoring_case(first.text, "null");
        levels_.push_back(std::move(level));
        between_fields_ = true;
    }

    void close() {
        Level level = std::move(levels_.back());
        levels_.pop_back();
        if (levels_.empty()) // The pasted part began inside the braces.
            levels_.emplace_back();
        held_ -= level.initialiser.tokens;
        if (!level.initialiser.fields.empty())
            visit_(std::move(level.initialiser));
    }

    /// Makes room for a value of `size` tokens in the field.
    std::vector<Tokens>& field(const std::string& name, const Token& where, std::size_t size) {
        Initialiser& initialiser = levels_[levels_.back().owner].initialiser;
        if (initialiser.start.ends())
            initialiser.start = where;
        initialiser.tokens += size + 4;
        if ((held_ += size + 4) > limits::table_tokens)
            throw limits::exceeded(where.place(), limits::table_tokens, "tokens in tables");
        return initialiser.fields[name];
    }

    void read_field(const Token& dot) {
        std::string name = levels_.back().member;
        Token token = dot;
        while (token.is(".") && (token = tokens_.next()).kind == Token::Kind::word) {
            name = excerpt(name.append(name.empty() ? "" : ".").append(lower(token.text)));
            token = tokens_.next();
        }
        if (!token.is("=")) {
            tokens_.put_back(token);
            return;
        }
        token = tokens_.next();
        if (token.is("{")) {
            field(name, token, 0).clear();
            open(name, token);
        } else if (const Tokens value = read_value(token); !value.empty()) {
            field(name, token, value.size()) = {value};
        }
    }

    void read_element(const Token& first) {
        if (first.is(";") || first.is("."))
            return;
        const Level& level = levels_.back();
        const auto& fields = levels_[level.owner].initialiser.fields;
        const auto earlier = fields.find(level.member);
        const Tokens value = read_value(first);
        if (!value.empty() && (earlier == fields.end() || earlier->second.size() < most_elements))
            field(level.member, first, value.size()).push_back(value);
    }

    Tokens read_value(Token token) {
        Tokens value;
        int depth = 0;
        for (; !token.ends() && !token.is(";") && !token.is("{") && !token.is("}");
             token = tokens_.next()) {
            if (depth <= 0 && (token.is(",") || (token.is(".") && token.starts_line)))
                break;
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (value.size() <= expression_tokens)
                value.push_back(token);
        }
        tokens_.put_back(token);
        return value;
    }

    Preprocessor& tokens_;
    const std::function<void(Initialiser&&)>& visit_;
    std::vector<Level> levels_{1};
    std::size_t held_ = 0;
    std::string type_;
    std::string_view last_word_;
    bool between_fields_ = true;
    bool in_brackets_ = false;
    bool assigned_ = false;
};

} // namespace

void for_each_initialiser(Preprocessor& tokens, const std::function<void(Initialiser&&)>& visit) {
    InitialiserParser(tokens, visit).parse();
}

} // namespace panelctl
