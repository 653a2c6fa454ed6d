#include "devicetree/tree.hpp"

#include "base/c/expression.hpp"
#include "base/c/preprocessor.hpp"
#include "base/error.hpp"
#include "base/excerpt.hpp"
#include "base/limits.hpp"

namespace panelctl {
namespace {

bool ends_statement(const Token& token) {
    return token.ends() || token.is(";") || token.is("{") || token.is("}");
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
            else if (token.is("=") || ends_statement(token))
                finish_statement(token);
            else
                extend_name(token);
        }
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
        if (labels_.size() == TreeProperty::most_values)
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
        const std::string name = lower(name_);
        TreeNode& node = *open_.back();
        if (end.is("{")) {
            open_node(end);
        } else if (command_ == "/delete-property/") {
            node.properties.erase(name);
        } else if (command_ == "/delete-node/") {
            delete_node(name);
        } else if (!DeviceTree::keeps(name)) {
            if (end.is("="))
                read_value(nullptr);
        } else if (end.is(";")) {
            tree_.set(node, name, {.place = start_.place()});
        } else if (end.is("=")) {
            TreeProperty property{.place = start_.place()};
            read_value(&property);
            tree_.set(node, name, std::move(property));
        }
        if (end.is("}") && open_.size() > 1)
            open_.pop_back();
        name_.clear();
        command_.clear();
        labels_.clear();
    }

    void open_node(const Token& brace) {
        if (open_.size() > limits::nesting)
            throw bad_input("{}: nested deeper than {}", brace.place(), limits::nesting);
        const bool is_reference = name_.starts_with('&');
        TreeNode* node = is_reference || name_ == "/"
                             ? tree_.resolve(std::string_view(name_).substr(is_reference ? 1 : 0))
                             : nullptr;
        // A reference to a label that is not here stands for itself, at the top.
        if (!node)
            node = &tree_.child(is_reference ? tree_.root() : *open_.back(), name_, brace.place());
        for (const std::string& label : labels_)
            tree_.add_label(*node, label);
        open_.push_back(node);
    }

    void delete_node(const std::string& name) {
        const auto& siblings = (name.starts_with('&') ? tree_.root() : *open_.back()).children;
        TreeNode* node = name.starts_with('&') ? tree_.resolve(name.substr(1)) : nullptr;
        if (const auto named = siblings.find(name); !node && named != siblings.end())
            node = named->second;
        if (node)
            node->deleted = true;
    }

    /// Reads up to the semicolon, or the line's end if that was forgotten. Null: only skips.
    void read_value(TreeProperty* property) {
        bool complete = false;
        Token token = tokens_.next();
        for (; !ends_statement(token); token = tokens_.next()) {
            if (complete && token.starts_line && !token.is(","))
                break;
            complete = !token.is(",");
            if (token.is("<"))
                read_cells(property);
            else if (token.is("&"))
                read_reference(property);
            else if (property && token.kind == Token::Kind::string &&
                     property->strings.size() < TreeProperty::most_values)
                property->strings.push_back(token.unquoted());
        }
        tokens_.put_back(token);
    }

    void read_reference(TreeProperty* property) {
        const Token token = tokens_.next();
        const std::string reference = token.is("{") ? read_path() : excerpt(token.text);
        if (property)
            property->reference = reference;
    }

    void read_cells(TreeProperty* property) {
        Tokens cell;
        int depth = 0;
        Token token = tokens_.next();
        for (; !ends_statement(token); token = tokens_.next()) {
            if (depth == 0 && token.is(">"))
                return;
            if (depth == 0 && token.is("&")) {
                read_reference(property);
                continue;
            }
            depth = std::max(0, depth + (token.is("(") ? 1 : token.is(")") ? -1 : 0));
            if (!property)
                continue;
            if (cell.size() <= expression_tokens)
                cell.push_back(token);
            if (depth == 0)
                add_cell(*property, std::exchange(cell, {}));
        }
        if (property && property->fault.empty())
            property->fault = "lacks its closing bracket";
        tokens_.put_back(token);
    }

    static void add_cell(TreeProperty& property, const Tokens& cell) {
        if (!property.fault.empty() || property.cells.size() == TreeProperty::most_values)
            return;
        try {
            property.cells.push_back(static_cast<double>(evaluate(cell)));
        } catch (const Error& error) {
            property.fault = error.what();
        }
    }

    Preprocessor& tokens_;
    DeviceTree& tree_;
    std::vector<TreeNode*> open_;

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
    return tree;
}

} // namespace panelctl
