#include "devicetree/tree.hpp"

#include "base/c/preprocessor.hpp"
#include "base/units.hpp"

#include <charconv>

namespace panelctl {
namespace {

bool ends_statement(const Token& token) {
    return token.ends() || token.is(";") || token.is("{") || token.is("}");
}

/// Takes a character's code of up to `most` digits off the front of `text`.
char take_code(std::string_view& text, int base, std::size_t most) {
    unsigned code = 0;
    const char* end = text.data() + std::min(most, text.size());
    text.remove_prefix(std::from_chars(text.data(), end, code, base).ptr - text.data());
    return static_cast<char>(code);
}

std::string unescaped(std::string_view literal) {
    constexpr std::string_view letters = "abtnvfr"; // For the codes from 7 up.
    std::string text;
    for (literal.remove_prefix(1); !literal.empty() && literal[0] != '"';) {
        const bool escaped = literal[0] == '\\' && literal.size() > 1;
        literal.remove_prefix(escaped ? 1 : 0);
        const char c = literal[0];
        const bool octal = escaped && c >= '0' && c <= '7';
        literal.remove_prefix(octal ? 0 : 1);
        if (octal || (escaped && c == 'x'))
            text += octal ? take_code(literal, 8, 3) : take_code(literal, 16, 2);
        else if (escaped && letters.find(c) != letters.npos)
            text += static_cast<char>('\a' + letters.find(c));
        else
            text += c;
    }
    return text;
}

/// Reads device-tree source as people paste it: with prose around it, braces that do not match,
/// and labels and macros from files that are not there.
class SourceParser {
public:
    SourceParser(Preprocessor& tokens, DeviceTree& tree)
        : tokens_(tokens), tree_(tree), open_{&tree.root()} {}

    void parse() {
        for (Token token = tokens_.next(); !token.ends(); token = tokens_.next()) {
            if (token.is("{") && name_.ends_with('&'))
                name_ += read_path();
            else if (token.is(":"))
                take_label();
            else if (token.kind == Token::Kind::string && lower(name_).ends_with("/include/"))
                include(token);
            else if (name_ == "/memreserve/")
                reserve_memory(token);
            else if (token.is("=") || ends_statement(token))
                finish_statement(token);
            else
                extend_name(token);
        }
        if (open_.size() > 1)
            tree_.note_loss(open_.back()->place + ": this brace is never closed");
    }

private:
    /// A name such as "fsl,data-width" is several tokens of C with nothing between them.
    void extend_name(const Token& token) {
        if (equal_ignoring_case(name_, "/delete-node/") ||
            equal_ignoring_case(name_, "/delete-property/"))
            command_ = lower(std::exchange(name_, {}));
        else if (token.spaced)
            name_.clear();
        if (name_.empty())
            start_ = token;
        name_ = excerpt(name_ + excerpt(token.text));
    }

    void take_label() {
        if (labels_.size() == limits::nesting)
            labels_.erase(labels_.begin());
        labels_.push_back(std::exchange(name_, {}));
    }

    void include(const Token& name) {
        name_.clear();
        tokens_.include(name.unquoted(), name);
    }

    /// The rest of `&{/a/path}`.
    std::string read_path() {
        std::string path;
        for (Token token = tokens_.next(); !ends_statement(token); token = tokens_.next())
            if (path.size() < 1024)
                path += excerpt(token.text);
        return path;
    }

    void finish_statement(const Token& end) {
        TreeNode& node = *open_.back();
        if (end.is("{")) {
            open_node(end);
        } else if (command_ == "/delete-property/") {
            tree_.erase(node, name_);
        } else if (command_ == "/delete-node/") {
            delete_node(node);
        } else if (end.is("=")) {
            tree_.set(node, name_, read_value(name_.empty() ? end : start_));
        } else if (end.is(";") && !name_.empty() && !name_.starts_with('/')) {
            tree_.set(node, name_, {.place = start_.place()});
        } else if (equal_ignoring_case(name_, "/plugin/")) {
            lose(end, "this is an overlay");
        }
        if (end.is("}") && open_.size() > 1)
            open_.pop_back();
        else if (end.is("}"))
            lose(end, "this brace closes nothing");
        name_.clear();
        command_.clear();
        labels_.clear();
    }

    void lose(const Token& where, std::string_view what) {
        if (tree_.loss().empty())
            tree_.note_loss(fmt::format("{}: {}", where.place(), what));
    }

    void open_node(const Token& brace) {
        if (open_.size() > limits::nesting)
            throw bad_input("{}: nested deeper than {}", brace.place(), limits::nesting);
        const bool is_reference = name_.starts_with('&');
        TreeNode* node = is_reference || name_ == "/"
                             ? tree_.resolve(std::string_view(name_).substr(is_reference ? 1 : 0))
                             : nullptr;
        // A reference to a label that is not here stands for itself, at the top.
        if (!node && is_reference)
            lose(brace, name_ + " is not defined");
        if (!node)
            node = &tree_.child(is_reference ? tree_.root() : *open_.back(), name_, brace.place());
        for (const std::string& label : labels_)
            tree_.add_label(*node, label);
        open_.push_back(node);
    }

    void delete_node(TreeNode& parent) {
        const bool is_reference = name_.starts_with('&');
        const auto& siblings = (is_reference ? tree_.root() : parent).children;
        TreeNode* node = is_reference ? tree_.resolve(name_.substr(1)) : nullptr;
        if (TreeNode* const* named = find_value(siblings, lower(name_)); !node && named)
            node = *named;
        if (node)
            tree_.erase(*node);
    }

    /// The rest of `/memreserve/ ADDRESS SIZE;`
    void reserve_memory(const Token& first) {
        tokens_.put_back(first);
        name_.clear();
        TreeProperty pair;
        read_cells(pair, 64, ";");
        if (pair.fault.empty() && pair.size() == 4)
            tree_.reserved_memory.emplace_back(std::uint64_t{pair.cell(0)} << 32 | pair.cell(1),
                                               std::uint64_t{pair.cell(2)} << 32 | pair.cell(3));
        else
            lose(first, "/memreserve/ takes an address and a size");
    }

    /// Reads up to the semicolon, or the line's end if that was forgotten.
    TreeProperty read_value(const Token& name) {
        TreeProperty property{.place = name.place()};
        bool complete = false;
        int bits = 32;
        Token token = tokens_.next();
        for (; !ends_statement(token); token = tokens_.next()) {
            if (complete && token.starts_line && !token.is(","))
                break;
            complete = !token.is(",");
            if (token.is("<")) {
                read_cells(property, std::exchange(bits, 32), ">");
            } else if (token.is("[")) {
                read_hex(property);
            } else if (token.is("&")) {
                add_reference(property, true);
            } else if (token.kind == Token::Kind::string) {
                property.add_string(unescaped(token.text));
            } else if (token.is("8") || token.is("16") || token.is("32") || token.is("64")) {
                bits = to_integer(token.text).value_or(bits); // After /bits/.
                complete = false;
            } else if (!token.is(",") && !token.is("/") && !token.is("bits")) {
                lose(token, fmt::format("{} has \"{}\" in its value", name_, excerpt(token.text)));
            }
        }
        tokens_.put_back(token);
        if (!property.fault.empty())
            lose(name, name_ + ' ' + property.fault);
        return property;
    }

    void add_reference(TreeProperty& property, bool as_path) {
        const Token token = tokens_.next();
        if (++references_ > limits::tree_entries)
            throw limits::exceeded(token.place(), limits::tree_entries, "references");
        property.add_reference(token.is("{") ? read_path() : excerpt(token.text), as_path);
    }

    /// The rest of `[0a 1b2c]`.
    void read_hex(TreeProperty& property) {
        std::string digits;
        Token token = tokens_.next();
        for (; !ends_statement(token) && !token.is("]"); token = tokens_.next())
            digits += token.text;
        if (!token.is("]")) {
            property.fault = "lacks its closing bracket";
            tokens_.put_back(token);
        }
        const auto bytes = from_hex(digits);
        property.bytes += bytes.value_or("");
        if (!bytes && property.fault.empty())
            property.fault = "is not made of pairs of hex digits";
    }

    void read_cells(TreeProperty& property, int bits, std::string_view closing) {
        Tokens cell;
        int depth = 0;
        for (Token token = tokens_.next(); depth > 0 || !token.is(closing);
             token = tokens_.next()) {
            if (ends_statement(token)) {
                if (property.fault.empty())
                    property.fault = "lacks its closing bracket";
                return tokens_.put_back(token);
            }
            if (depth == 0 && token.is("&")) {
                add_reference(property, false);
                continue;
            }
            depth = std::max(0, depth + (token.is("(") ? 1 : token.is(")") ? -1 : 0));
            if (cell.size() <= expression_tokens)
                cell.push_back(token);
            if (depth == 0) {
                add_cell(property, cell, bits);
                cell.clear();
            }
        }
    }

    static void add_cell(TreeProperty& property, const Tokens& cell, int bits) {
        if (!property.fault.empty())
            return;
        try {
            property.add_cell(evaluate(cell), bits);
        } catch (const Error& error) {
            property.fault = error.what();
        }
    }

    Preprocessor& tokens_;
    DeviceTree& tree_;
    std::vector<TreeNode*> open_;
    std::size_t references_ = 0;

    // The statement so far.
    Strings labels_;
    std::string command_;
    std::string name_;
    Token start_;
};

} // namespace

DeviceTree parse_tree_source(Preprocessor& tokens, const std::string& file) {
    DeviceTree tree(file);
    SourceParser(tokens, tree).parse();
    tree.link();
    return tree;
}

void amend_tree(DeviceTree& tree, const SourceFile& source) {
    std::vector<std::pair<TreeNode*, std::string>> paths; // Only those that lead somewhere now.
    for (const char* name : {"/aliases", "/__symbols__"})
        if (TreeNode* holder = tree.resolve(name))
            for (const auto& [key, property] : holder->properties)
                if (tree.resolve(property.bytes.c_str()))
                    paths.emplace_back(holder, key);

    Preprocessor tokens(source, [](const Include&) { return std::nullopt; });
    SourceParser(tokens, tree).parse();
    tree.link();
    for (const auto& [holder, key] : paths)
        if (const TreeProperty* path = holder->find(key);
            path && !tree.resolve(path->bytes.c_str()))
            holder->properties.erase(key);
}

} // namespace panelctl
