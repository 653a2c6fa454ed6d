#include "formats/import/readers.hpp"

namespace panelctl {
namespace {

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
    Lexer lexer(source);
    const Lexer::CommentVisitor visit = [&](std::string_view comment, int line) {
        // Forums take the stars of comments for emphasis, and drop them.
        const bool lost_star = has_part(comment, " /\n");
        const auto culprit = [&] {
            return fmt::format("the comment that starts on line {}{}", line,
                               lost_star ? " has lost the star of its end, and" : "");
        };
        const Strings names = assigned_in(comment);
        for (const std::string& name : names)
            if (const auto entry = hidden.find(name);
                entry != hidden.end() && entry->second.empty())
                entry->second = fmt::format("{} swallows {}", culprit(), name);
        if (lost_star && !names.empty() && accident.empty())
            accident = fmt::format("{} swallows {}", culprit(), excerpt(join(names)));
    };
    for (lexer.on_comment = &visit; !lexer.next().ends();)
        continue;
    for (SourceTiming& timing : found)
        if (!timing.missing.empty())
            timing.add_remark(hidden[timing.missing]);
        else if (!accident.empty())
            timing.warnings.push_back(accident);
}

} // namespace panelctl
