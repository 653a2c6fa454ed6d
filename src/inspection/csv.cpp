#include "inspection/csv.hpp"

#include "base/limits.hpp"

namespace panelctl {

CsvReader::Row CsvReader::next() {
    Row row{.line = line_};
    for (std::size_t column = 0; !done(); ++column) {
        std::string cell = next_cell(row);
        if (!cell.empty() && column < limits::csv_columns) {
            row.cells.resize(column);
            row.cells.push_back(std::move(cell));
        } else if (!cell.empty() && row.problem.empty()) {
            row.problem = fmt::format("more than the limit of {} columns", limits::csv_columns);
        }
        const bool last = !rest_.starts_with(separator_);
        rest_.remove_prefix(done() ? 0 : 1);
        if (last)
            break;
    }
    ++line_;
    return row;
}

std::string CsvReader::next_cell(Row& row) {
    while (rest_.starts_with(' '))
        rest_.remove_prefix(1);
    const bool quoted = rest_.starts_with('"');
    std::string cell = quoted ? next_quoted(row) : "";

    std::size_t end = 0;
    while (end < rest_.size() && rest_[end] != separator_ && rest_[end] != '\n')
        ++end;
    const std::string_view bare = trim(rest_.substr(0, end));
    rest_.remove_prefix(end);
    // A stray quote closed by a later one would hide the rows between them.
    if (quoted && !bare.empty() && cell.find('\n') != std::string::npos)
        row.problem = "a quote opens here and ends inside a later row";
    return std::string(trim(cell.append(bare)));
}

std::string CsvReader::next_quoted(Row& row) {
    std::string cell;
    while (true) {
        const std::size_t close = rest_.find('"', 1);
        if (close == std::string_view::npos) {
            row.problem = "a quote opens here and is never closed";
            rest_ = {};
            return cell;
        }
        cell += rest_.substr(1, close - 1);
        rest_.remove_prefix(close + 1);
        if (!rest_.starts_with('"'))
            break;
        cell += '"';
    }
    line_ += static_cast<int>(std::ranges::count(cell, '\n'));
    return cell;
}

std::string csv_quoted(std::string_view text) {
    std::string cell = "\"";
    for (const char c : text)
        cell.append(c == '"' ? 2 : 1, c);
    return cell + '"';
}

} // namespace panelctl
