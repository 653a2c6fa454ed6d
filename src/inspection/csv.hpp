#pragma once

#include "base/strings.hpp"

namespace panelctl {

/// Splits text from decode_text() into rows of trimmed cells, quoted as spreadsheets do it.
class CsvReader {
public:
    struct Row {
        int line = 0;
        Strings cells;       ///< Without the empty ones at the end.
        std::string problem; ///< Why the row cannot be trusted, if so.
    };

    CsvReader(std::string_view text, char separator, int first_line = 1)
        : rest_(text), separator_(separator), line_(first_line) {}

    bool done() const { return rest_.empty(); }
    Row next();

private:
    std::string next_cell(Row& row);
    std::string next_quoted(Row& row);

    std::string_view rest_;
    char separator_;
    int line_;
};

/// `text` as one cell, in quotes.
std::string csv_quoted(std::string_view text);

} // namespace panelctl
