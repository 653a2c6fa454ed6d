#pragma once

#include "base/c/lexer.hpp"
#include "formats/import/source_timing.hpp"

namespace panelctl {

/// A property of a node, a member of a struct, or a key with its value.
struct Stated {
    std::string place;
    std::vector<double> numbers;
    std::string fault;     ///< Why there are no numbers, worded to follow the name.
    Strings words;         ///< Its strings, or the names in its expression.
    bool is_flags = false; ///< Each word is a separate flag.

    /// From a setting's text: a number, decimal or after 0x, or else a word.
    static Stated from_text(std::string_view text, std::string place);
    static Stated from_code(std::span<const Tokens> expressions, std::string place);
};

using Statements = std::map<std::string, Stated, std::less<>>; ///< By name in lower case.

/// The named values of a source. Each starts on the timing's list of unread values, and is removed
/// from it when a reader uses it. Values that a reader does not know are therefore reported.
///
/// In a pattern, a * at the start or the end stands for any text.
class Values {
public:
    using Patterns = std::initializer_list<std::string_view>;
    enum class Syntax { plain, c };

    Values(Statements statements, SourceTiming& timing, Syntax syntax = Syntax::plain);

    bool has(std::string_view name) const { return statements_.contains(name); }

    bool has_number(std::string_view name) const;

    /// Null if it is not there.
    const Stated* take(std::string_view name);

    /// These throw bad input for a missing or a bad value, and move the timing's place to it.
    double number(std::string_view name);
    Range range(std::string_view name);
    void set_clock(std::string_view name, std::string_view unit);
    SourceAxis axis(const std::array<std::string, 4>& names); ///< Active, front porch, sync, back.
    void set_positions(Patterns names); ///< See SourceTiming::set_positions().

    std::optional<bool> level(std::string_view name);

    /// An optional number. Gives 0 if it is absent, and 0 with a warning if it is bad.
    double extra(std::string_view name);

    /// What its word or number means. One that is not among `meanings` stays unread.
    template <class T>
    std::optional<T> meaning(std::string_view name,
                             std::initializer_list<std::pair<std::string_view, T>> meanings) {
        for (const auto& [spelling, meant] : meanings)
            if (is(name, spelling))
                return meant;
        return std::nullopt;
    }

    /// Whether it has a word that fits `pattern`, or is that number. Of flags, it reads only that
    /// one.
    bool is(std::string_view name, std::string_view pattern);

    /// Sets `flag` if the value has either word.
    void choose(std::optional<bool>& flag, std::string_view name, std::string_view yes,
                std::string_view no);

    /// Marks as read the values that say nothing about the panel.
    void pass_over(Patterns patterns);

    /// Marks zeros as read, for formats in which a zero means the same as no value.
    void pass_over_zeros();

    /// Marks as read the values that belong in a board file, and lists them in a note.
    void leave_to_board(Patterns patterns);

private:
    Strings labels_of(const std::string& name, const Stated& stated) const;
    void cross_off(const std::string& name, const std::string& label);

    Statements statements_;
    SourceTiming& timing_;
    std::string_view dot_; ///< What goes before a name in a message.
    std::set<std::pair<std::string, std::string>> unread_; ///< Names, and their labels.
};

/// Adds to what a node, a struct or a section states. Throws bad input past the limit.
void state(Statements& statements, std::string_view name, Stated stated);

std::optional<int> read_rotation(Values& values, std::string_view name);

/// Reads "bpc", unless it disagrees with the depth that is known already.
void read_bits_per_colour(Values& values, SourceTiming& timing);

/// Reads a media bus format, by name or code. An LVDS format sets the link. A parallel format only
/// returns true, because vendors' kernels use those for every link.
bool read_bus_format(Values& values, std::string_view name, SourceTiming& timing);

} // namespace panelctl
