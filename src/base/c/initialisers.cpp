#include "base/c/initialisers.hpp"

#include "base/c/expression.hpp"
#include "base/error.hpp"
#include "base/excerpt.hpp"
#include "base/limits.hpp"

namespace panelctl {
namespace {

constexpr std::size_t most_fields = 64;

struct Level {
    Initialiser initialiser;
    std::string member; ///< Of the level above, if these braces belong to a wanted one.
    int elements = 0;
};

class InitialiserParser {
public:
    InitialiserParser(Preprocessor& tokens, const std::set<std::string, std::less<>>& wanted,
                      const std::function<void(Initialiser&&)>& visit)
        : tokens_(tokens), wanted_(wanted), visit_(visit) {}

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
            else if (!levels_.back().member.empty() && !token.is(","))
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
        if (token.is("[") || token.is("]") || token.is(";"))
            in_brackets_ = token.is("[");
        else if (token.kind == Token::Kind::word && !in_brackets_ && !token.text.starts_with("__"))
            last_word_ = token.text;
        assigned_ = token.is("=");
    }

    void open(const std::string& member, const Token& brace) {
        if (levels_.size() > limits::nesting)
            throw bad_input("{}: nested deeper than {}", brace.place(), limits::nesting);
        std::string variable = levels_.back().initialiser.variable;
        if (std::exchange(assigned_, false) && variable.empty())
            variable = excerpt(last_word_);
        levels_.push_back({{variable, brace}, member});
        between_fields_ = true;
    }

    void close() {
        Level level = std::move(levels_.back());
        levels_.pop_back();
        if (levels_.empty()) // The pasted part began inside the braces.
            levels_.emplace_back();
        if (!level.member.empty())
            for (const auto& [name, value] : level.initialiser.fields)
                if (name.find('.') == std::string::npos)
                    store(level.member + '.' + name, value);
        if (!level.initialiser.fields.empty())
            visit_(std::move(level.initialiser));
    }

    void store(const std::string& name, const Tokens& value) {
        Initialiser& initialiser = levels_.back().initialiser;
        if (value.empty() || initialiser.fields.size() == most_fields)
            return;
        if (initialiser.start.ends())
            initialiser.start = value[0];
        initialiser.fields[name] = value;
    }

    void read_field(const Token& dot) {
        std::string name;
        Token token = dot;
        while (token.is(".") && (token = tokens_.next()).kind == Token::Kind::word) {
            name = excerpt(name.append(name.empty() ? "" : ".").append(lower(token.text)));
            token = tokens_.next();
        }
        if (!token.is("=")) {
            tokens_.put_back(token);
            return;
        }
        const bool wanted =
            !levels_.back().member.empty() || wanted_.contains(name.substr(0, name.find('.')));
        token = tokens_.next();
        if (token.is("{"))
            open(wanted ? name : "", token);
        else if (const Tokens value = read_value(token); wanted)
            store(name, value);
    }

    void read_element(const Token& first) {
        if (!first.is(";") && !first.is("."))
            store(std::to_string(levels_.back().elements++), read_value(first));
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
    const std::set<std::string, std::less<>>& wanted_;
    const std::function<void(Initialiser&&)>& visit_;
    std::vector<Level> levels_{1};
    std::string_view last_word_;
    bool between_fields_ = true;
    bool in_brackets_ = false;
    bool assigned_ = false;
};

} // namespace

void for_each_initialiser(Preprocessor& tokens, const std::set<std::string, std::less<>>& wanted,
                          const std::function<void(Initialiser&&)>& visit) {
    InitialiserParser(tokens, wanted, visit).parse();
}

} // namespace panelctl
