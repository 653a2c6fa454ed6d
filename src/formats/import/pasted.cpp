#include "formats/import/text_lines.hpp"

#include "base/limits.hpp"

namespace panelctl {
namespace {

template <class Change>
std::string with_each_line(std::string_view text, Change change) {
    std::string result;
    while (!text.empty())
        result.append(change(take_line(text))) += '\n';
    return result;
}

/// In a device tree, a line may start with the > that closes a list of cells.
bool has_quotes(std::string_view text) {
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        const std::size_t start = line.find_first_not_of("> \t");
        if (line.starts_with('>') && start != line.npos && line[start] != ';' && line[start] != ',')
            return true;
    }
    return false;
}

/// Lines of a hunk without its heading, among which a reviewer's "[...]" may be.
bool is_bare_hunk(std::string_view text) {
    int added = 0;
    int foreign = 0;
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        added += line.starts_with('+') ? 1 : 0;
        foreign += !line.empty() && line.find_first_of("+- \t") != 0 ? 1 : 0;
    }
    return added > 0 && 2 * foreign <= added;
}

std::string_view new_side(std::string_view line) {
    return line.starts_with('-') ? "" : line.substr(line.starts_with('+') ? 1 : 0);
}

/// A hunk may stop anywhere.
void close_comment(std::string& text, std::size_t from) {
    const std::string_view tail = std::string_view(text).substr(from);
    const std::size_t open = tail.rfind("/*");
    if (open != tail.npos && tail.find("*/", open + 2) == tail.npos)
        text += "*/";
}

/// Cuts a text at the files and the hunks of any patch in it.
class Cutter {
public:
    Cutter(std::vector<Piece>& pieces, const std::string& file) : pieces_(pieces), file_(file) {}

    void cut(std::string_view text, bool is_quote) {
        std::string path;
        for (int number = 1; !text.empty(); ++number) {
            const std::string_view line = take_line(text);
            const std::string start = lower(line.substr(0, 8));
            if (start.starts_with("@@ -")) {
                start_hunk(path, number, !start.starts_with("@@ -0,0"));
            } else if (start.starts_with("+++ ") || start.starts_with("diff -") ||
                       (in_patch_ && (line == "-- " || start.starts_with("from ")))) {
                path = start[0] == '+' ? path_of(line) : "";
                finish(true);
                piece_ = {.first_line = number};
                in_patch_ = start[0] == '+';
                is_cut_ = true;
            } else {
                piece_.text += in_patch_ ? new_side(line) : line;
            }
            piece_.text += '\n';
        }
        finish(is_quote || is_cut_);
    }

private:
    static std::string path_of(std::string_view line) {
        line = trim(line.substr(4, line.find('\t', 4) - 4));
        return excerpt(line.substr(equal_ignoring_case(line.substr(0, 2), "b/") ? 2 : 0));
    }

    /// Two hunks may be in two nodes of one name. A driver's tables point at each other, though, so
    /// its hunks stay together, and only their braces are closed.
    void start_hunk(const std::string& path, int number, bool is_part) {
        if (!piece_.path.empty() && lower(path).ends_with(".c")) {
            close_comment(piece_.text, hunk_start_);
            piece_.text += "} } };";
        } else {
            finish(true);
            piece_ = {.first_line = number, .path = path, .is_hunk = is_part};
        }
        hunk_start_ = piece_.text.size();
        in_patch_ = is_cut_ = true;
    }

    void finish(bool is_cut) {
        if (!in_patch_ && is_bare_hunk(piece_.text)) {
            piece_.text = with_each_line(piece_.text, new_side);
            piece_.is_hunk = true;
        }
        if (is_cut || piece_.is_hunk)
            close_comment(piece_.text, std::exchange(hunk_start_, 0));
        if (trim(piece_.text).empty())
            return;
        if (pieces_.size() == limits::patch_pieces)
            throw limits::exceeded(file_, limits::patch_pieces, "files and hunks");
        pieces_.push_back(std::move(piece_));
    }

    std::vector<Piece>& pieces_;
    const std::string& file_;
    Piece piece_;
    std::size_t hunk_start_ = 0;
    bool in_patch_ = false;
    bool is_cut_ = false;
};

} // namespace

std::vector<Piece> unwrap_pasted(std::string_view text, const std::string& file) {
    constexpr int deepest = 8;
    std::vector<Piece> pieces;
    std::string rest = without_colours(text);
    int depth = 0;
    for (; depth < deepest && has_quotes(rest); ++depth) {
        const auto own = [](std::string_view line) { return line.starts_with('>') ? "" : line; };
        Cutter(pieces, file).cut(with_each_line(rest, own), true);
        rest = with_each_line(rest, [](std::string_view line) {
            return line.starts_with('>') ? line.substr(line.starts_with("> ") ? 2 : 1) : "";
        });
    }
    Cutter(pieces, file).cut(rest, depth > 0);
    return pieces;
}

} // namespace panelctl
