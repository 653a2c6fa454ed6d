#pragma once

#include "formats/import/source_timing.hpp"

namespace panelctl {

/// A property of a node, a member of a struct, or a key with its value.
struct Stated {
    std::string place;
    std::vector<double> numbers;
    std::string fault;     ///< Why there are no numbers, worded to follow the name.
    Strings words;         ///< Its strings, or the names in its expression.
    bool is_flags = false; ///< Each of the words says something of its own.

    /// From a setting's text: a number, decimal or after 0x, or else a word.
    static Stated from_text(std::string_view text, std::string place);
};

using Statements = std::map<std::string, Stated, std::less<>>; ///< By name in lower case.

/// A reader's only way to what a source states. Everything starts out on the timing's list of what
/// was not read, and comes off it by being used. So what a reader does not know, it reports.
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
    void set_clock(std::string_view name, const Range& clock, std::string_view unit);

    std::optional<bool> level(std::string_view name);

    /// For what is good to know but not needed: 0 if it is absent, or with a warning if it is bad.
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

    /// Whether it has a word that fits `pattern`, or is that number. Only that much is used up.
    bool is(std::string_view name, std::string_view pattern);

    /// Sets `flag` if the value has either word.
    void choose(std::optional<bool>& flag, std::string_view name, std::string_view yes,
                std::string_view no);

    /// Uses up what says nothing about the panel.
    void pass_over(Patterns patterns);

    /// Uses up the zeros, where the consumer takes one as it takes no value at all.
    void pass_over_zeros();

    /// Uses up what a board file holds and a panel file does not. It gets a note.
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

/// A media bus format, by its name or its code. An LVDS one sets the link. True for a parallel one,
/// which shows less: vendors' kernels give those for every link.
bool read_bus_format(Values& values, std::string_view name, SourceTiming& timing);

} // namespace panelctl
