#include "formats/export/toml_edit.hpp"

#include <toml++/toml.h>

namespace panelctl {
namespace {

/// toml++ counts columns in characters.
std::size_t offset_of(std::string_view text, const toml::source_position& position) {
    std::size_t offset = 0;
    for (toml::source_index line = 1; line < position.line; ++line)
        offset = text.find('\n', offset) + 1;
    for (toml::source_index column = 1; column < position.column && offset < text.size(); ++column)
        do
            ++offset;
        while (offset < text.size() && (text[offset] & 0xc0) == 0x80);
    return offset;
}

void replace(std::string& text, const toml::node& node, std::string_view value) {
    const std::size_t begin = offset_of(text, node.source().begin);
    text.replace(begin, offset_of(text, node.source().end) - begin, value);
}

void add_line_after(std::string& text, std::size_t offset, const std::string& line) {
    text.insert(std::min(text.find('\n', offset), text.size()), '\n' + line);
}

/// Where an entry starts, with its indent and any dotted prefix.
std::size_t entry_start(const std::string& text, std::size_t key_at) {
    return key_at == 0 ? 0 : text.find_last_of("\n{,", key_at - 1) + 1;
}

/// A table that is written as a [header] or as dotted keys has no one piece of text.
bool is_spread_out(const toml::node& node) {
    return node.is_table() && !node.as_table()->is_inline();
}

/// Erases an entry or a header, and its line if no comment follows.
void erase_entry(std::string& text, std::size_t start, std::size_t end) {
    const std::size_t next = std::min(text.find_first_not_of(" \t", end), text.size());
    const bool starts_line = start == 0 || text[start - 1] == '\n';
    if (text[next] == (starts_line ? '\n' : ','))
        text.erase(start, next + 1 - start);
    else if (starts_line)
        text.erase(start, next - start);
    else if (text[start - 1] == ',') // The last of several entries of an inline table.
        text.erase(start - 1, end + 1 - start);
    else
        text.erase(start, end - start);
}

/// Repeats what stands before the sibling's key, which is its indent and any dotted prefix.
void add_after(std::string& text, const toml::key& key, const toml::node& sibling,
               const std::string& entry) {
    const std::size_t key_at = offset_of(text, key.source().begin);
    const std::size_t start = entry_start(text, key_at);
    const std::string prefix = text.substr(start, key_at - start);
    const std::size_t end = offset_of(text, sibling.source().end);
    if (start == 0 || text[start - 1] == '\n')
        add_line_after(text, end, prefix + entry);
    else
        text.insert(end, ',' + prefix + entry);
}

} // namespace

void set_toml_value(std::string& text, std::string_view path, std::string_view value,
                    std::string_view neighbour) {
    // Keys match in any letter case, and lowering them moves no byte.
    const toml::table root = toml::parse(lower(text));
    const std::string_view holder = path.substr(0, path.rfind('.'));
    const std::string_view key = path.substr(holder.size() + 1);
    const std::string entry = fmt::format("{} = {}", key, value);
    const toml::table* table = root.at_path(holder).as_table();
    if (!table) {
        text += fmt::format("\n[{}]\n{}\n", holder, entry);
        return;
    }

    const auto sibling = table->contains(neighbour) ? table->find(neighbour) : table->begin();
    if (const toml::node* old = table->get(key))
        replace(text, *old, value);
    else if (sibling != table->end())
        add_after(text, sibling->first, sibling->second, entry);
    else if (table->is_inline())
        replace(text, *table, fmt::format("{{ {} }}", entry));
    else
        add_line_after(text, offset_of(text, table->source().begin), entry);
}

void erase_toml_value(std::string& text, std::string_view path) {
    // Each pass erases one line or entry, which moves all that follows it.
    while (true) {
        const toml::table root = toml::parse(lower(text));
        const toml::node* node = root.at_path(path).node();
        if (!node)
            return;
        while (is_spread_out(*node) && !node->as_table()->empty())
            node = &node->as_table()->cbegin()->second;
        const std::size_t begin = offset_of(text, node->source().begin);
        erase_entry(text, entry_start(text, begin),
                    is_spread_out(*node) ? text.find(']', begin) + 1
                                         : offset_of(text, node->source().end));
    }
}

std::optional<std::string> toml_value_text(const std::string& text, std::string_view path) {
    const toml::table root = toml::parse(lower(text));
    const toml::node* node = root.at_path(path).node();
    if (!node || is_spread_out(*node))
        return std::nullopt;
    const std::size_t begin = offset_of(text, node->source().begin);
    return text.substr(begin, offset_of(text, node->source().end) - begin);
}

} // namespace panelctl
