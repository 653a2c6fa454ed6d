#include "base/table.hpp"

#include "base/limits.hpp"

#include <toml++/toml.h>

namespace panelctl {

/// An entry of a table or a list. It keeps toml++'s header out of ours.
struct TomlNode {
    const toml::node* value;
    std::string key;
    int line = std::max(1, static_cast<int>(value->source().begin.line));
    std::vector<TomlNode> children; ///< In the file's order.
    mutable bool rejected = false;  ///< Its error has been noted, and it now counts as absent.
};

namespace {

/// Lowers the case of all that is outside strings and comments, which covers keys and `TRUE`.
/// Bounds the depth of dotted keys too, since toml++ recurses on it without a limit.
std::string fold_case(std::string_view text, std::string_view file) {
    std::string result(text);
    std::string_view closer; // What ends the string or comment that we are in.
    int line = 1;
    int dots = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const std::string_view rest = text.substr(i);
        const char c = rest[0];
        line += c == '\n' ? 1 : 0;
        if (closer.starts_with('"') && c == '\\') {
            ++i;
        } else if (!closer.empty()) {
            if (rest.starts_with(closer))
                i += std::exchange(closer, {}).size() - 1;
        } else if (c == '#') {
            closer = "\n";
            dots = 0;
        } else if (c == '"' || c == '\'') {
            closer = rest.substr(0, rest.starts_with(std::string(3, c)) ? 3 : 1);
            i += closer.size() - 1;
        } else if (c == '\n' || c == ',') {
            dots = 0;
        } else if (c == '.' && ++dots > limits::nesting) {
            throw bad_input("{}:{}: nested deeper than {}", file, line, limits::nesting);
        } else if (static_cast<unsigned char>(c) > '~') {
            throw bad_input("{}:{}: a character that is not ASCII, outside quotes. Units belong in "
                            "the key, and text in quotes.",
                            file, line);
        } else if (c >= 'A' && c <= 'Z') {
            result[i] = static_cast<char>(c - 'A' + 'a');
        }
    }
    return result;
}

TomlNode entry_for(const toml::node& from, std::string_view key, std::string_view file, int depth) {
    TomlNode node{&from, lower(key)};
    if (depth > limits::nesting)
        throw bad_input("{}:{}: nested deeper than {}", file, node.line, limits::nesting);

    if (const auto* table = from.as_table()) {
        std::set<std::string> seen;
        for (const auto& [name, value] : *table) {
            const TomlNode& child =
                node.children.emplace_back(entry_for(value, name.str(), file, depth + 1));
            if (!seen.insert(child.key).second)
                throw bad_input("{}:{}: {} is given twice", file, child.line, child.key);
        }
        std::ranges::stable_sort(node.children, {}, &TomlNode::line);
    } else if (const auto* list = from.as_array()) {
        for (const toml::node& item : *list)
            node.children.push_back(entry_for(item, "", file, depth + 1));
    }
    return node;
}

std::span<const TomlNode> items_of(const TomlNode* node) {
    if (!node)
        return {};
    return node->value->is_array() ? std::span(node->children) : std::span(node, 1);
}

bool has_rejected_part(const TomlNode& node) {
    return node.rejected || std::ranges::any_of(node.children, has_rejected_part);
}

} // namespace

struct TomlFile {
    std::string name;
    toml::table parsed;
    TomlNode root = entry_for(parsed, "", name, 0);
    const TomlNode* last_blamed = nullptr; ///< The key of the last error, if the file has that key.
};

Table::Table(std::shared_ptr<TomlFile> file, const TomlNode& node, std::string path)
    : file_(std::move(file)), node_(&node), path_(std::move(path)) {}

Table Table::parse(std::string_view text, std::string file) {
    try {
        const std::shared_ptr<TomlFile> whole(
            new TomlFile{file, toml::parse(fold_case(text, file))});
        return {whole, whole->root, ""};
    } catch (const toml::parse_error& error) {
        const std::size_t line = error.source().begin.line;
        const auto lines = split(text, '\n');
        const std::string_view shown = line - 1 < lines.size() ? trim(lines[line - 1]) : "";
        throw bad_input("{}:{}: {}\n  {:.100}", file, line, error.description(), shown);
    }
}

void Table::require_format(int newest) const {
    const auto format = integer("format", {1, 1e6});
    if (!format)
        throw error("format", fmt::format("is missing. Start the file with: format = {}", newest));
    if (*format > newest)
        throw error("format", fmt::format("is {}, and this panelctl reads up to {}. Upgrade it.",
                                          *format, newest));
}

void Table::read_all(std::initializer_list<std::function<void()>> readers) const {
    std::vector<Error> errors;
    for (const auto& read : readers) {
        for (bool first_run = true; errors.size() < limits::reported_errors; first_run = false) {
            file_->last_blamed = nullptr;
            try {
                read();
                break;
            } catch (const Error& error) {
                // Leave out an error that may only follow from an earlier one.
                const TomlNode* key = file_->last_blamed;
                const bool has_place = error.cause().starts_with(file_->name + ':');
                if (errors.empty() || (key ? !has_rejected_part(*key) : first_run && has_place))
                    errors.push_back(error);
                if (!key || std::exchange(key->rejected, true))
                    break;
            }
        }
    }
    throw_if_any(errors);
}

void Table::allow(const Strings& known) const {
    for (const TomlNode& entry : node_->children) {
        if (entry.rejected || contains(known, entry.key))
            continue;
        file_->last_blamed = &entry;
        throw bad_input("{}:{}: unknown key \"{}{:.80}\". {}", file_->name, entry.line, path_,
                        entry.key, suggest(entry.key, known));
    }
}

const TomlNode* Table::find(std::string_view key) const {
    return find_first(node_->children,
                      [&](const TomlNode& entry) { return entry.key == key && !entry.rejected; });
}

Strings Table::keys() const {
    Strings result;
    for (const TomlNode& entry : node_->children)
        if (!entry.rejected)
            result.push_back(entry.key);
    return result;
}

bool Table::has(std::string_view key) const {
    return find(key) != nullptr;
}

bool Table::has_table(std::string_view key) const {
    return has(key) && find(key)->value->is_table();
}

bool Table::has_flag(std::string_view key) const {
    return has(key) && find(key)->value->is_boolean();
}

std::optional<bool> Table::flag(std::string_view key) const {
    if (has(key) && !has_flag(key))
        throw error(key, "must be true or false");
    return has(key) ? find(key)->value->value<bool>() : std::nullopt;
}

std::optional<double> Table::number(std::string_view key, const Bounds& bounds) const {
    const TomlNode* node = find(key);
    if (!node)
        return std::nullopt;
    if (!node->value->is_number())
        throw error(key, "must be a number, without quotes or a unit");
    const auto* whole = node->value->as_integer();
    const double value = whole ? static_cast<double>(whole->get()) : node->value->ref<double>();
    if (const auto objection = bounds.objection(value))
        throw error(key, "= " + *objection);
    return value;
}

std::optional<int> Table::integer(std::string_view key, const Bounds& bounds) const {
    const auto value = number(key, bounds);
    if (!value)
        return std::nullopt;
    if (*value != std::floor(*value))
        throw error(key, "must be a whole number");
    return static_cast<int>(*value);
}

std::optional<std::string> Table::text(std::string_view key) const {
    if (has(key) && !find(key)->value->is_string())
        throw error(key, "must be text in quotes");
    return has(key) ? std::optional(texts(key).front()) : std::nullopt;
}

std::optional<std::string> Table::name(std::string_view key) const {
    if (has(key) && find(key)->value->is_number())
        return std::to_string(*integer(key, {0, 65535}));
    return text(key);
}

std::optional<std::string> Table::choice(std::string_view key, const Strings& known) const {
    return text(key) ? std::optional(choices(key, known).front()) : std::nullopt;
}

Strings Table::texts(std::string_view key) const {
    return mapped(items_of(find(key)), [&](const TomlNode& item) {
        if (!item.value->is_string())
            throw error(key, "must be a list of texts in quotes");
        return std::string(trim(item.value->as_string()->get()));
    });
}

Strings Table::choices(std::string_view key, const Strings& known) const {
    Strings result;
    for (const std::string& item : texts(key))
        if (!contains(known, result.emplace_back(lower(item))))
            throw error(key, fmt::format("cannot be \"{}\". {}", item, suggest(item, known)));
    return result;
}

Table Table::child(const TomlNode& node, std::string_view key) const {
    if (!node.value->is_table())
        throw error(key, "must be a table");
    return {file_, node, fmt::format("{}{}.", path_, key)};
}

std::vector<Table> Table::tables(std::string_view key) const {
    return mapped(items_of(find(key)), [&](const TomlNode& item) { return child(item, key); });
}

Table Table::table(std::string_view key) const {
    static const toml::table no_entries;
    static const TomlNode empty{&no_entries};
    return child(has(key) ? *find(key) : empty, key);
}

int Table::line(std::string_view key) const {
    return has(key) ? find(key)->line : node_->line;
}

Error Table::error(std::string_view key, std::string_view problem) const {
    // An entry such as { line = ... } that lacks a key is to blame as a whole. A section is not.
    const bool is_entry = std::ranges::count(path_, '.') > 1 && !node_->children.empty();
    file_->last_blamed = has(key) ? find(key) : is_entry ? node_ : nullptr;
    return bad_input("{}:{}: {}{} {}", file_->name, line(key), path_, key, problem);
}

std::string toml_string(std::string_view text) {
    std::string result = "\"";
    for (const char c : text) {
        // A backslash by its code, so that a quote after one is always an escaped quote.
        if (static_cast<unsigned char>(c) < ' ' || c == '\x7f' || c == '\\')
            result += fmt::format("\\u{:04x}", int{c});
        else
            result += c == '"' ? "\\\"" : std::string(1, c);
    }
    return result + '"';
}

} // namespace panelctl
