// Tables of init commands. A row has one of these forms:
//
//   { command, { data }, length, delay }
//   { command, { data }, length }    0x80 in the length asks for the loop's delay, and 0xFF ends.
//   { command, length, { data } }    A macro in place of the command may mark a delay or the end.
//
// In an array of 9-bit words, data has 0x100 set, and -1 asks for the loop's delay.

#include "formats/import/init_reader.hpp"

namespace panelctl {
namespace {

bool is_data_list(Code field) {
    return !field.empty() && (field.back().is("}") || field.back().is("NULL"));
}

/// The elements of `{ ... }` or of `(type []){ ... }`.
std::vector<Code> elements_of(Code list) {
    if (!list.empty() && list[0].is("("))
        list = list.subspan(closing_bracket(list, 0) + 1);
    return is_enclosed(list, "{") ? split_at_commas(inside(list)) : std::vector<Code>();
}

struct TableReader {
    InitRecorder& out;
    std::optional<double> loop_ms;
    bool has_used_loop_delay = false;
    std::map<std::int64_t, bool> is_marker; ///< For each number in the column of commands.

    void wait_as_the_loop_does() {
        out.wait(loop_ms.value_or(120), loop_ms ? "taken from the loop that sends the table"
                                                : "the table does not say how long to wait");
        has_used_loop_delay = true;
    }

    /// Returns false for the row that ends the table.
    bool read_row(const std::vector<Code>& fields, bool is_last) {
        const bool length_first = fields.size() == 3 && is_data_list(fields[2]);
        if (!length_first && (fields.size() < 3 || fields.size() > 4 || !is_data_list(fields[1])))
            throw Unreadable("is not a command with its data and their length");
        const std::vector<Code> data = elements_of(fields[length_first ? 2 : 1]);
        const bool is_blank = data.empty() || (data.size() == 1 && constant(data[0]) == 0);
        std::int64_t length = constant(fields[length_first ? 1 : 2]);

        const std::string name = is_blank ? words_in_code(fields[0]) : "";
        const bool marks_delay = length_first && has_part(name, "delay_");
        const bool marks = marks_delay || (length == 0 && has_part(name, "_end_"));
        const bool is_undefined_marker = marks && fields[0][0].kind == Token::Kind::word;
        const std::int64_t command = is_undefined_marker ? -1 : constant(fields[0]);
        if (is_marker.try_emplace(command, marks).first->second != marks)
            throw Unreadable("uses {:#x}, which is both a command and a marker", command);
        if (marks_delay)
            out.wait(length * (has_part(name, "udelay") ? 1e-3 : 1));
        if (marks)
            return marks_delay;

        const bool has_flags = !length_first && fields.size() == 3;
        if (has_flags && is_blank && (length == 0xff || (command == 0 && length == 0 && is_last)))
            return false;
        const bool waits = has_flags && (length & 0x80) != 0;
        length -= waits ? 0x80 : 0;
        if (length < 0 || length > std::ssize(data))
            throw Unreadable("has a length of {}, but its data has only {}", length, data.size());
        out.send(command, true);
        for (const Code byte : std::span(data).first(length))
            out.send(constant(byte), false);
        if (length < std::ssize(data) && !is_blank)
            out.warn(fmt::format(
                "command {:02X} has more bytes than its length of {}, and the rest are not sent",
                command, length));
        if (waits)
            wait_as_the_loop_does();
        out.wait(fields.size() == 4 ? constant(fields[3]) : 0);
        return true;
    }
};

} // namespace

std::int64_t constant(Code code) try {
    return evaluate({code.begin(), code.end()});
} catch (const Error& error) {
    throw Unreadable("{}", error.what());
}

bool is_init_table(Code braces) {
    const std::vector<Code> rows = elements_of(braces);
    const std::vector<Code> fields = elements_of(rows.empty() ? Code() : rows[0]);
    if (fields.size() >= 3 && !braces[2].is(".") && braces[2].kind != Token::Kind::string)
        return !is_data_list(fields[0]) && is_data_list(fields[1]) != is_data_list(fields[2]);
    // A command comes first, then data, then a command again. A gamma curve only rises.
    int changes = 0;
    try {
        for (const Code& row : rows) {
            const std::int64_t word = constant(row);
            if (word < -1 || word > (&row == rows.data() ? 0xff : 0x1ff))
                return false;
            changes += (word > 0xff) != (changes % 2 == 1) ? 1 : 0;
        }
    } catch (const Unreadable&) { // If it is a table, reading it reports the word.
    }
    return changes >= 2;
}

void read_init_table(Code braces, std::optional<double> loop_ms, InitRecorder& out) {
    const Token* sender = std::exchange(out.where, braces.data());
    const std::vector<Code> rows = elements_of(braces);
    TableReader reader{out, loop_ms};
    for (bool goes_on = true; const Code& row : rows) {
        out.where = row.empty() ? braces.data() : row.data();
        if (!goes_on)
            throw Unreadable("comes after the row that ends the table");
        if (braces[1].is("{"))
            goes_on = reader.read_row(elements_of(row), &row == &rows.back());
        else if (const std::int64_t word = constant(row); word == -1)
            reader.wait_as_the_loop_does();
        else
            out.send(word >> 8 == 1 ? word & 0xff : word, word < 0x100);
    }
    out.code.select_each_word = out.code.select_each_word || !braces[1].is("{");
    out.where = sender;
    if (loop_ms && !reader.has_used_loop_delay)
        throw Unreadable("has a loop that adds a delay to the table");
}

} // namespace panelctl
