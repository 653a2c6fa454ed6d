#include "inspection/defect_list.hpp"

#include "base/limits.hpp"
#include "inspection/csv.hpp"

#include <tuple>

namespace panelctl {
namespace {

constexpr int marks_format = 1;
constexpr std::string_view marks_title = "panelctl inspection format";

constexpr std::array column_names{"kind",        "x",        "y",         "color",
                                  "diameter_mm", "width_mm", "length_mm", "serious"};

/// Runs `action`, and puts the file and the line before what it throws.
template <class Action>
void at_line(std::string_view file, int line, Action action) {
    try {
        action();
    } catch (const Error& error) {
        throw bad_input("{}:{}: {}", file, line, error.what());
    }
}

/// The column that a heading such as "Width (mm)" means; empty if none.
std::string_view column_of(std::string_view heading) {
    std::string letters = lower(heading);
    std::erase_if(letters, [](char c) { return has_part(" _-()[]#", {&c, 1}); });
    if (letters == "colour")
        letters = "color";
    for (const std::string_view name : column_names) {
        const std::string stem(name.substr(0, name.find('_')));
        if (letters == stem || letters == stem + (stem == name ? "px" : "mm"))
            return name;
    }
    return {};
}

struct Header {
    CsvReader above;
    CsvReader::Row row;
    CsvReader below;
};

/// The first line that has a `kind` column, whatever separates its cells. Lines are tried one at
/// a time, since a title may hold an odd quote.
Header find_header(std::string_view text, std::string_view file) {
    int line = 1;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1, ++line) {
        end = std::min(text.find('\n', start), text.size());
        const std::string_view candidate = text.substr(start, end - start);
        if (!has_part(lower(candidate), "kind"))
            continue;
        for (const char separator : {',', ';', '\t', '|'}) {
            CsvReader::Row row = CsvReader(candidate, separator, line).next();
            const auto names = mapped(row.cells, column_of);
            if (contains(names, "kind") && contains(names, "x") && contains(names, "y"))
                return {{text.substr(0, start), separator},
                        std::move(row),
                        {text.substr(std::min(end + 1, text.size())), separator, line + 1}};
        }
    }
    throw bad_input("{}:1: no header row names the columns kind, x and y. Start the list with: "
                    "kind,x,y,color",
                    file);
}

/// Turns rows into defects.
class RowReader {
public:
    RowReader(const Panel& panel, std::string_view file) : panel_(panel), file_(file) {}

    void read(const CsvReader::Row& row) {
        if (!row.problem.empty())
            throw bad_input("{}", row.problem);
        if (headings_.empty())
            read_header(row);
        else if (!row.cells.empty() && row.cells != headings_ && !is_comment(row))
            read_defect(row);
    }

    std::vector<Defect> finish() {
        if (!ignored_.empty())
            note("{}: ignored the column{} {}", file_, ignored_.size() > 1 ? "s" : "",
                 join(ignored_));
        if (repeats_ > 0)
            note("{}:{}: this dot is listed already, and counts once ({} in all)", file_,
                 first_repeat_, repeats_);
        return std::move(defects_);
    }

private:
    /// A first column of the user's own may number the rows "#1", "#2".
    bool is_comment(const CsvReader::Row& row) const {
        return row.cells[0].starts_with('#') &&
               (row.cells.size() == 1 || !column_of(headings_[0]).empty());
    }

    void read_header(const CsvReader::Row& row) {
        headings_ = row.cells;
        for (std::size_t i = 0; i < headings_.size(); ++i) {
            const std::string_view name = column_of(headings_[i]);
            if (name.empty() && !headings_[i].empty())
                ignored_.push_back(fmt::format("\"{:.40}\"", headings_[i]));
            else if (!name.empty() && !columns_.emplace(name, i).second)
                throw bad_input("there are two columns for {}", name);
        }
    }

    std::string_view cell(const CsvReader::Row& row, std::string_view name) const {
        const auto column = columns_.find(name);
        if (column == columns_.end() || column->second >= row.cells.size())
            return {};
        const std::string_view text = row.cells[column->second];
        return text == "-" || equal_ignoring_case(text, "n/a") ? std::string_view() : text;
    }

    BlemishSize read_size(const CsvReader::Row& row, const Defect& defect) const {
        const std::string_view diameter = cell(row, "diameter_mm");
        const std::string_view width = cell(row, "width_mm");
        const std::string_view length = cell(row, "length_mm");
        const bool linear = !width.empty() || !length.empty();
        if (defect.is_dot() && (linear || !diameter.empty()))
            throw bad_input("a {} dot has no size. A blemish with a size is a spot.",
                            defect.kind->name);
        if (!defect.is_sized() || (defect.serious && !linear && diameter.empty()))
            return {};
        if (linear != diameter.empty())
            throw bad_input("a {} needs either diameter_mm, or width_mm and length_mm",
                            defect.kind->name);
        if (!linear)
            return BlemishSize::of_round(parse_mm(diameter, "diameter_mm"));
        const double width_mm = parse_mm(width, "width_mm");
        return BlemishSize::of_linear(width_mm, parse_mm(length, "length_mm"));
    }

    void read_defect(const CsvReader::Row& row) {
        if (row.cells.size() > headings_.size())
            throw bad_input("{} cells under a header of {}. Between commas, write 0.3 and not 0,3.",
                            row.cells.size(), headings_.size());
        Defect defect{&parse_kind(cell(row, "kind"))};
        if (defect.is_dot() || !cell(row, "x").empty() || !cell(row, "y").empty())
            defect.at = parse_pixel(cell(row, "x"), cell(row, "y"), panel_);
        if (defect.is_dot())
            defect.color = parse_color(cell(row, "color"));
        defect.serious = parse_yes_or_no(cell(row, "serious"), "serious");
        defect.size = read_size(row, defect);
        note_unused_cells(row, defect);
        if (is_repeat(defect, row.line))
            return;
        if (defects_.size() == limits::defects)
            throw bad_input("more than the limit of {} defects", limits::defects);
        defects_.push_back(defect);
    }

    /// Once for each kind and column.
    void note_unused_cells(const CsvReader::Row& row, const Defect& defect) {
        for (const std::string_view name : {"color", "diameter_mm", "width_mm", "length_mm"}) {
            const bool used = name == "color" ? defect.is_dot() : defect.is_sized();
            if (!used && !cell(row, name).empty() &&
                unused_cells_.emplace(defect.kind, name).second)
                note("{}:{}: ignored {}, which a {} does not have", file_, row.line, name,
                     defect.kind->name);
        }
    }

    /// A black dot shows on two screens, so people list it twice.
    bool is_repeat(const Defect& defect, int line) {
        if (!defect.is_dot() || !defect.at)
            return false;
        const auto [seen, fresh] =
            dots_.try_emplace({defect.at->x, defect.at->y, defect.color[0]}, defect.kind, line);
        if (fresh)
            return false;
        const auto [kind, first_line] = seen->second;
        if (kind != defect.kind)
            throw bad_input("this dot is {} here and {} on line {}. Keep one.", defect.kind->name,
                            kind->name, first_line);
        first_repeat_ = repeats_++ == 0 ? line : first_repeat_;
        return true;
    }

    const Panel& panel_;
    std::string_view file_;
    Strings headings_;
    Strings ignored_;
    std::map<std::string_view, std::size_t> columns_;
    std::map<std::tuple<int, int, char>, std::pair<const DefectKind*, int>> dots_;
    std::set<std::pair<const DefectKind*, std::string_view>> unused_cells_;
    std::vector<Defect> defects_;
    int repeats_ = 0;
    int first_repeat_ = 0;
};

/// Reads the "# key: value" lines that format_marks() starts with, if they are there. Returns the
/// number of defects that they promise.
std::optional<int> read_preamble(CsvReader rows, std::string_view file, const Panel& panel,
                                 DefectList& list) {
    std::optional<int> promised;
    bool started = false;
    while (!rows.done()) {
        const CsvReader::Row row = rows.next();
        const std::string_view cell = row.cells.empty() ? std::string_view() : row.cells[0];
        const std::size_t colon = cell.find(':');
        const bool entry = cell.starts_with("# ") && colon != std::string_view::npos;
        const std::string_view key = entry ? cell.substr(2, colon - 2) : "";
        const std::string_view value = entry ? trim(cell.substr(colon + 1)) : "";
        started = started || key == marks_title;
        if (!started)
            continue;
        at_line(file, row.line, [&] {
            if (key == marks_title && to_integer(value) != marks_format)
                throw bad_input("the format is {:.20}, and this panelctl reads only {}", value,
                                marks_format);
            if (key == "model" && !equal_ignoring_case(value, panel.model))
                throw bad_input("these marks are for {:.60}, not {}", value, panel.model);
            if (key == "lot")
                list.lot = parse_lot(value);
            else if (key == "luminance")
                list.luminance = parse_readings(value, key);
            else if (key == "screen")
                list.screen = value;
            else if (key == "defects")
                promised = to_integer(value);
            else if (key != marks_title && key != "model" && !row.cells.empty())
                throw bad_input("this line is damaged");
        });
    }
    return promised;
}

std::pair<DefectList, std::optional<int>> parse(std::string_view text, std::string_view file,
                                                const Panel& panel) {
    Header header = find_header(text, file);
    DefectList list;
    const std::optional<int> promised = read_preamble(header.above, file, panel, list);
    RowReader reader(panel, file);
    at_line(file, header.row.line, [&] { reader.read(header.row); });
    while (!header.below.done()) {
        const CsvReader::Row row = header.below.next();
        at_line(file, row.line, [&] { reader.read(row); });
    }
    list.defects = reader.finish();
    return {std::move(list), promised};
}

std::string format_row(const Defect& defect) {
    const auto mm = [&](bool round, double value) {
        return defect.has_size() && defect.size.round == round ? format_number(value, 6) : "";
    };
    return join({std::string(defect.kind->name), defect.at ? std::to_string(defect.at->x) : "",
                 defect.at ? std::to_string(defect.at->y) : "", std::string(defect.color),
                 mm(true, defect.size.width_mm), mm(false, defect.size.width_mm),
                 mm(false, defect.size.length_mm), defect.serious ? "yes" : ""},
                ",");
}

} // namespace

DefectList parse_defect_list(std::string_view text, std::string_view file, const Panel& panel) {
    return parse(text, file, panel).first;
}

DefectList parse_marks(std::string_view text, std::string_view file, const Panel& panel) {
    auto [list, promised] = parse(text, file, panel);
    if (!promised)
        throw bad_input("{}:1: the lines above the header are missing or damaged", file);
    if (!text.ends_with('\n') || *promised != std::ssize(list.defects))
        throw bad_input("{}: the file is cut short or was edited: it should hold {} whole rows",
                        file, *promised);
    return std::move(list);
}

std::string format_marks(const DefectList& list, const Panel& panel) {
    std::string text;
    // Behind "# key:", no spreadsheet takes the user's text for a formula.
    const auto add = [&](std::string_view key, const auto& value) {
        text += csv_quoted(fmt::format("# {}: {}", key, value)) + '\n';
    };
    add(marks_title, marks_format);
    add("model", panel.model);
    add("lot", list.lot);
    add("screen", list.screen);
    if (list.luminance)
        add("luminance", format_readings(*list.luminance));
    add("defects", list.defects.size());
    text += join({column_names.begin(), column_names.end()}, ",") + '\n';
    for (const Defect& defect : list.defects)
        text += format_row(defect) + '\n';
    return text;
}

std::string parse_lot(std::string_view text) {
    constexpr std::size_t longest = 80;
    text = trim(text);
    if (text.size() > longest || printable(text) != text || text.find('\n') < text.size())
        throw bad_input("a lot number is one line of at most {} bytes", longest);
    // decode_text() takes this pair for an escape, and would misread the quotes after it.
    if (text.find("\\\"") != std::string_view::npos)
        throw bad_input("a lot number cannot have a backslash before a quote");
    return std::string(text);
}

} // namespace panelctl
