#pragma once

#include "base/c/lexer.hpp"
#include "base/limits.hpp"

#include <deque>

namespace panelctl {

/// One use of a macro, inside `outer`'s body. A macro is not expanded within itself.
struct Expansion {
    std::string_view macro;
    const Expansion* outer;
};

/// What board files and drivers use of the C preprocessor: includes, macros and conditionals.
/// Running cpp would not do: a pasted file's headers are missing, and a board has no compiler.
class Preprocessor {
public:
    /// `source` must outlive this, and this must outlive its tokens.
    Preprocessor(const SourceFile& source, IncludeReader includes);
    Preprocessor(const Preprocessor&) = delete;

    /// Throws bad input past the limits.
    Token next();
    void put_back(const Token& token) { pending_.push_back(token); }

    /// Reads `file` next.
    void insert(SourceFile file);

    /// Reads the file called `name` next, if it can be found.
    void include(const std::string& name, const Token& where);

    /// A remark that names the first few files that were not found. Empty if all were.
    std::string missing_includes() const;

    /// Called with each token, taken or not, that an #if makes depend on a macro which the source
    /// neither defines nor undefines. A missing header or the compiler's flags might define it.
    std::function<void(const Token&, std::string_view macro)> on_undecided;

private:
    struct Conditional {
        bool active;
        bool decided; ///< No later branch may be taken.
        std::string_view unknown_macro;
    };

    bool active() const { return conditionals_.empty() || conditionals_.back().active; }
    std::string_view unknown_macro() const {
        return conditionals_.empty() ? "" : conditionals_.back().unknown_macro;
    }

    bool is_defined(std::string_view name);
    void define(std::string_view name, std::string_view definition);
    Token next_unexpanded();
    bool read_directive(const Token& hash);
    void branch(const std::string& directive, std::string_view rest, const Token& where);
    bool holds(std::string_view condition, const Token& where);
    bool expand(const Token& name);
    std::vector<Tokens> read_arguments(const Token& name);
    Token pasted(Token left, const Token& right);
    void spend(std::size_t bytes, const Token& where);

    IncludeReader includes_;
    std::deque<SourceFile> files_;
    std::vector<Lexer> open_;
    Tokens pending_; ///< The next one last.
    std::vector<Conditional> conditionals_;
    std::map<std::string_view, std::string_view> macros_; ///< To all that follows the name.
    std::set<std::string_view> undefined_;
    std::map<std::string_view, std::string_view> undecided_macros_; ///< To the unknown macro.
    std::deque<Expansion> expansions_;
    std::deque<std::string> pasted_;
    Strings missing_;
    std::size_t include_count_ = 0;
    std::size_t included_bytes_ = 0;
    std::size_t expanded_bytes_ = 0;
};

} // namespace panelctl
