// Tables of init commands. Their rows have one of these forms:
//
//   { command, { data }, length, delay }
//   { command, { data }, length }    0x80 in the length asks for the loop's delay. A length of 0xFF
//                                    ends the table, or makes the data of command 0 a delay.
//   { command, length, { data } }    Macros in place of the command mark a delay or the end.
//
// An array of 9-bit words has 0x100 set in its data, and -1 for the loop's delay.

#include "base/c/expression.hpp"
#include "base/error.hpp"
#include "formats/import/init_actions.hpp"
#include "formats/import/init_calls.hpp"

#include <algorithm>

namespace panelctl {
namespace {

std::int64_t constant(Code code) {
    return evaluate({code.begin(), code.end()});
}

bool is_data_list(Code field) {
    return !field.empty() && (field.back().is("}") || field.back().is("NULL"));
}

std::vector<Code> fields_of(Code row) {
    return is_enclosed(row, "{") ? split_at_commas(inside(row)) : std::vector<Code>();
}

class TableReader {
public:
    explicit TableReader(std::optional<double> loop_wait_ms) : loop_wait_ms_(loop_wait_ms) {}

    std::vector<InitAction> read(Code braces) {
        const std::vector<Code> rows = split_at_commas(inside(braces));
        try {
            for (const Code& row : rows) {
                where_ = row.empty() ? &braces.front() : &row.front();
                if (ended_)
                    throw bad_input("comes after the row that ends the table");
                if (braces[1].is("{"))
                    read_row(fields_of(row), &row == &rows.back());
                else
                    read_word(constant(row));
            }
            for (const InitAction& action : actions_)
                if (where_ = action.where;
                    action.kind == Kind::command && markers_.contains(action.value))
                    throw bad_input("has a command with the same number as the table's marker");
        } catch (const Error& error) {
            add(Kind::unreadable, 0, fmt::format("this row {}", error.what()));
        }
        return std::move(actions_);
    }

private:
    using Kind = InitAction::Kind;

    void add(Kind kind, double value, std::string text = {}) {
        actions_.push_back({kind, where_, value, std::move(text)});
    }

    void add_loop_wait() {
        add(Kind::wait, loop_wait_ms_.value_or(120),
            loop_wait_ms_ ? "taken from the loop that sends the table"
                          : "the table asks for a delay, but does not say how long");
    }

    void read_word(std::int64_t word) {
        if (word == -1)
            return add_loop_wait();
        if (word < 0 || word > 0x1ff)
            throw bad_input("has {:#x}, which is not a 9-bit word", word);
        add(word < 0x100 ? Kind::command : Kind::data, word & 0xff);
        actions_.back().own_select = true;
    }

    bool read_marker(Code command, Code length) {
        const std::string names = command.empty() ? "" : names_behind(command[0]);
        if (contains_any(names, {"delay"}))
            add(Kind::wait, constant(length) * (contains_any(names, {"udelay"}) ? 1e-3 : 1));
        else if (!(ended_ = contains_any(names, {"_end_"})))
            return false;
        if (command[0].kind != Token::Kind::word)
            markers_.insert(constant(command));
        return true;
    }

    void read_row(const std::vector<Code>& fields, bool is_last) {
        const bool length_first = fields.size() == 3 && is_data_list(fields[2]);
        if (!length_first && (fields.size() < 3 || fields.size() > 4 || !is_data_list(fields[1])))
            throw bad_input("is not a command with its data and their length");
        if (length_first && read_marker(fields[0], fields[1]))
            return;
        Code list = fields[length_first ? 2 : 1];
        if (list[0].is("(") && list.back().is("}")) // The cast of a compound literal.
            list = list.subspan(closing_bracket(list, 0) + 1);
        const std::vector<Code> data = fields_of(list);
        const double command = require_byte(constant(fields[0]));
        std::int64_t length = constant(fields[length_first ? 1 : 2]);

        const bool has_flags = !length_first && fields.size() == 3;
        if (has_flags && length == 0xff && command == 0 && data.size() == 1 && constant(data[0]))
            return add(Kind::wait, constant(data[0]), "a length of 0xFF is taken to mean a delay");
        ended_ = has_flags && (length == 0xff ? command == 0 || is_last
                                              : command + length == 0 && (is_last || data.empty()));
        if (ended_)
            return;
        const bool waits = has_flags && (length & 0x80) != 0;
        length -= waits ? 0x80 : 0;
        if (length < 0 || length > std::ssize(data))
            throw bad_input("has a length of {}, but its data has only {}", length, data.size());
        add(Kind::command, command);
        for (const Code byte : std::span(data).first(length))
            add(Kind::data, require_byte(constant(byte)));
        if (length < std::ssize(data) && (data.size() > 1 || constant(data[0]) != 0))
            add(Kind::warning, 0,
                fmt::format("command {:02X} has more bytes than its length of {}, and the rest are "
                            "not sent",
                            static_cast<int>(command), length));
        if (waits)
            add_loop_wait();
        if (fields.size() == 4)
            add(Kind::wait, constant(fields[3]));
    }

    std::optional<double> loop_wait_ms_;
    std::vector<InitAction> actions_;
    std::set<double> markers_;
    const Token* where_ = nullptr;
    bool ended_ = false;
};

} // namespace

double require_byte(std::int64_t value) {
    if (value < 0 || value > 0xff)
        throw bad_input("has {:#x}, which is not a byte", value);
    return static_cast<double>(value);
}

bool is_init_table(Code braces) {
    const std::vector<Code> rows = split_at_commas(inside(braces));
    if (braces[1].is("{")) {
        const std::vector<Code> fields = fields_of(rows[0]);
        return fields.size() >= 3 && !braces[2].is(".") && braces[2].kind != Token::Kind::string &&
               !is_data_list(fields[0]) && is_data_list(fields[1]) != is_data_list(fields[2]);
    }
    // Commands and data take turns, which a gamma curve's rising values do not.
    bool has_data = false;
    bool takes_turns = false;
    try {
        for (const Code row : rows) {
            const std::int64_t word = constant(row);
            if (word < -1 || word > 0x1ff || (word > 0xff && row.data() == &braces[1]))
                return false;
            takes_turns = takes_turns || (has_data && word < 0x100);
            has_data = has_data || word > 0xff;
        }
    } catch (const Error&) {
        return takes_turns; // Reading the table reports the word.
    }
    return takes_turns;
}

std::vector<InitAction> read_init_table(Code braces, std::optional<double> loop_wait_ms) {
    return TableReader(loop_wait_ms).read(braces);
}

} // namespace panelctl
