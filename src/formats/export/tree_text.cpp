#include "formats/export/tree_text.hpp"

#include <algorithm>

namespace panelctl {

void TreeText::add(std::string_view lines) {
    if (lines.ends_with('\n'))
        lines.remove_suffix(1);
    for (const std::string_view line : split(lines, '\n'))
        text_.append(line.empty() ? 0 : depth_, '\t').append(line).push_back('\n');
}

void TreeText::open(std::string_view heading) {
    if (!text_.empty() && !text_.ends_with("{\n"))
        text_ += '\n';
    line("{} {{", heading);
    ++depth_;
}

void TreeText::close() {
    --depth_;
    add("};");
}

void TreeText::node(std::string_view heading, Strings statements) {
    const auto is_property = [](const std::string& each) { return !trim(each).ends_with("};"); };
    std::stable_partition(statements.begin(), statements.end(), is_property);
    open(heading);
    for (const std::string& statement : statements) {
        if (!is_property(statement) && !text_.ends_with("{\n"))
            text_ += '\n';
        add(statement);
    }
    close();
}

std::string node_source(std::string_view heading, Strings statements) {
    TreeText text;
    text.node(heading, std::move(statements));
    return text.text();
}

} // namespace panelctl
