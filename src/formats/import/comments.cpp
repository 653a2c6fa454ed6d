#include "formats/import/comments.hpp"

#include "base/c/lexer.hpp"
#include "base/error.hpp"
#include "base/excerpt.hpp"

#include <algorithm>

namespace panelctl {
namespace {

/// Calls `visit` with the text and the first line of each comment that has an equals sign.
template <class Visit>
void for_each_comment(const SourceFile& source, Visit visit) {
    Lexer lexer(source);
    const char* end = source.text.data();
    for (int line = source.first_line; end;) {
        const Token token = lexer.next();
        std::string_view gap(end, token.ends() ? source.text.data() + source.text.size()
                                               : token.text.data());
        for (std::size_t at = 0; (at = gap.find('/')) != gap.npos;) {
            const std::size_t stop = gap.find(gap[at + 1] == '*' ? "*/" : "\n", at + 2);
            line += static_cast<int>(std::count(gap.begin(), gap.begin() + at, '\n'));
            const std::string_view comment = gap.substr(at, stop - at);
            if (comment.find('=') != comment.npos)
                visit(comment, line);
            line += static_cast<int>(std::count(comment.begin(), comment.end(), '\n'));
            gap.remove_prefix(
                std::min(at + comment.size() + (gap[at + 1] == '*' ? 2 : 0), gap.size()));
        }
        end = token.ends() ? nullptr : token.text.data() + token.text.size();
        line = token.line;
    }
}

/// The names before the comment's equals signs.
Strings assigned_in(std::string_view comment) {
    Strings names;
    for (std::size_t at = 0; (at = comment.find('=')) != comment.npos && names.size() < 64;) {
        const std::string_view before = trim(comment.substr(0, at));
        names.push_back(lower(excerpt(before.substr(before.find_last_of(" \t\n*/.;") + 1))));
        comment.remove_prefix(at + 1);
    }
    return names;
}

} // namespace

void explain_comments(const SourceFile& source, SourceTimings& found) {
    if (found.empty())
        return;
    std::map<std::string, std::string> hidden; // What is missing, and the comment that has it.
    for (const SourceTiming& timing : found)
        hidden[timing.missing];
    std::string accident;
    for_each_comment(source, [&](std::string_view comment, int line) {
        // Forums take the stars of comments for emphasis, and drop them.
        const bool lost_star = comment.find(" /\n") != comment.npos;
        const auto culprit = [&] {
            return fmt::format("the comment that starts on line {}{}", line,
                               lost_star ? " has lost the star of its end, and" : "");
        };
        const Strings names = assigned_in(comment);
        for (const std::string& name : names)
            if (const auto entry = hidden.find(name);
                entry != hidden.end() && entry->second.empty())
                entry->second = fmt::format("{} swallows {}", culprit(), name);
        if (lost_star && accident.empty())
            accident = fmt::format("{} swallows {}", culprit(), excerpt(join(names)));
    });
    for (SourceTiming& timing : found)
        if (!timing.missing.empty())
            timing.add_remark(hidden[timing.missing]);
        else if (!accident.empty())
            timing.warnings.push_back(accident);
}

} // namespace panelctl
