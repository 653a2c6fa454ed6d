#pragma once

#include "base/error.hpp"
#include "base/strings.hpp"
#include "base/units.hpp"

#include <memory>

namespace panelctl {

struct TomlNode;
struct TomlFile;

/// A table of a TOML file. Keys match in any letter case, an absent key gives nothing, and a wrong
/// value throws bad input that names the file, the line and the key.
class Table {
public:
    /// `text` comes from decode_text(); `file` is for messages.
    static Table parse(std::string_view text, std::string file);

    /// Checks the `format` key of a file that this release reads up to version `newest`.
    void require_format(int newest) const;

    /// Runs each of `readers` on this file, and throws all of their errors as one. A reader that
    /// throws about a key runs again without that key, so that it finds its other errors too.
    void read_all(std::initializer_list<std::function<void()>> readers) const;

    /// Refuses any other key, and suggests the nearest known one. Call it first, so that a typing
    /// error is reported as one, and not as a missing key.
    void allow(const Strings& known) const;

    Strings keys() const; ///< In lower case and in the file's order.
    bool has(std::string_view key) const;
    bool has_table(std::string_view key) const;
    bool has_flag(std::string_view key) const;

    std::optional<bool> flag(std::string_view key) const;
    std::optional<double> number(std::string_view key, const Bounds& bounds) const;
    std::optional<int> integer(std::string_view key, const Bounds& bounds) const;
    std::optional<std::string> text(std::string_view key) const;
    std::optional<std::string> name(std::string_view key) const; ///< Text or a whole number.

    /// One of `known`, which are in lower case.
    std::optional<std::string> choice(std::string_view key, const Strings& known) const;

    // For these, one value stands for a list of one.
    Strings texts(std::string_view key) const;
    Strings choices(std::string_view key, const Strings& known) const;
    std::vector<Table> tables(std::string_view key) const;

    Table table(std::string_view key) const; ///< An empty one if absent.

    /// The line of `key`, or of this table if the key is absent.
    int line(std::string_view key) const;
    Error error(std::string_view key, std::string_view problem) const;

    /// Unwraps what a getter returned for a key that must be there.
    template <class Value>
    Value required(std::string_view key, std::optional<Value> value) const {
        if (!value)
            throw error(key, "is missing");
        return *std::move(value);
    }

private:
    Table(std::shared_ptr<TomlFile> file, const TomlNode& node, std::string path);
    Table child(const TomlNode& node, std::string_view key) const;
    const TomlNode* find(std::string_view key) const;

    std::shared_ptr<TomlFile> file_;
    const TomlNode* node_;
    std::string path_; ///< Such as "timing.", to go before a key.
};

/// `text` as a TOML string, quotes included.
std::string toml_string(std::string_view text);

} // namespace panelctl
