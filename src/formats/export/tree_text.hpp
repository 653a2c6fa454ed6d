#pragma once

#include "base/strings.hpp"

#include <fmt/core.h>

namespace panelctl {

inline constexpr const char* overlay_heading = "/dts-v1/;\n/plugin/;\n\n";

/// Device-tree source, indented as its nodes nest.
class TreeText {
public:
    template <class... Args>
    void line(fmt::format_string<Args...> format, Args&&... args) {
        add(fmt::format(format, std::forward<Args>(args)...));
    }

    void add(std::string_view lines);
    void open(std::string_view heading);
    void close();

    /// A whole node. Each statement is a property or a node, and the properties are put first.
    void node(std::string_view heading, Strings statements);

    const std::string& text() const { return text_; }

private:
    std::string text_;
    std::size_t depth_ = 0;
};

/// The same as a statement for another node.
std::string node_source(std::string_view heading, Strings statements);

} // namespace panelctl
