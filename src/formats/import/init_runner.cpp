// Follows init code statement by statement, as if every call succeeded.

#include "base/c/expression.hpp"
#include "base/error.hpp"
#include "base/excerpt.hpp"
#include "formats/import/init_actions.hpp"
#include "formats/import/init_calls.hpp"
#include "formats/import/init_values.hpp"

#include <algorithm>

namespace panelctl {
namespace {

class InitRunner {
public:
    InitRunner(const Program& program, const UndecidedLines& undecided, const Strings& panel_names)
        : program_(program), undecided_(undecided), values_(program, panel_names) {
        for (const auto& [name, braces] : program.variables)
            if (is_init_table(braces))
                tables_.insert(name);
    }

    std::vector<InitRun> run_all() {
        std::vector<InitRun> runs;
        const auto record = [&](std::string_view name, const auto& run) {
            run_ = {name};
            device_.reset();
            has_sent_ = false;
            run();
            runs.push_back(std::move(run_));
        };
        record("", [&] {
            check_decided("", program_.outside);
            run_block(program_.outside);
        });
        for (const auto& entry : program_.functions)
            if (const CallKind kind = kind_of_call(entry.first);
                kind != CallKind::command && kind != CallKind::data)
                record(entry.first, [&] { run_function(entry.first, {}); });
        for (const std::string_view name : tables_)
            record(name, [&] { send_table(name, std::nullopt); });
        return runs;
    }

private:
    using Kind = InitAction::Kind;
    using Value = std::optional<std::int64_t>;
    enum class Flow { next, broke, returned };

    /// Functions that call each other can take far longer to follow than to read.
    void spend(std::size_t tokens, const Token& where) {
        if ((spent_ += tokens) > 8 * limits::table_tokens || depth_ > limits::nesting)
            throw std::length_error(where.place());
    }

    void add(Kind kind, const Token& where, double value = 0, std::string text = {}) {
        spend(16, where);
        run_.actions.push_back({kind, &where, value, std::move(text)});
    }

    std::ptrdiff_t count_since(std::size_t start, std::initializer_list<Kind> kinds) const {
        return std::count_if(run_.actions.begin() + start, run_.actions.end(), [&](auto& action) {
            return std::find(kinds.begin(), kinds.end(), action.kind) != kinds.end();
        });
    }

    void check_decided(std::string_view name, Code code) {
        if (code.empty())
            return;
        if (program_.defined_twice.contains(name))
            add(Kind::unreadable, code[0], 0, excerpt(name) + " is defined more than once");
        const auto line = undecided_.lower_bound({code[0].file, name.empty() ? 0 : code[0].line});
        if (line != undecided_.end() &&
            (name.empty() || line->first <= std::pair(code[0].file, code.back().line)))
            add(Kind::unreadable, code[0], 0, describe_undecided(*line));
    }

    void forget_variables_in(Code code) {
        for (const Token& token : code)
            if (const auto local = locals_.find(token.text); local != locals_.end())
                local->second.reset();
    }

    /// For a statement that is not understood.
    void skip(Code code) {
        forget_variables_in(code);
        const bool sends = std::any_of(code.begin(), code.end(), [&](const Token& token) {
            return token.kind == Token::Kind::word &&
                   (may_send(kind_of_call(token.text)) || program_.functions.contains(token.text) ||
                    tables_.contains(token.text) || token.is("goto"));
        });
        const bool has_hex = std::any_of(code.begin(), code.end(), [](const Token& token) {
            return equal_ignoring_case(token.text.substr(0, 2), "0x");
        });
        add_unknown(code[0], sends || (has_hex && has_sent_));
    }

    void add_unknown(const Token& first, bool sends) {
        add(sends ? Kind::unreadable : Kind::skipped, first, 0,
            fmt::format("import does not know what \"{}\" does here", excerpt(first.text)));
    }

    void send_table(std::string_view name, std::optional<double> loop_wait_ms) {
        const Code braces = program_.variables.at(name);
        spend(4 * braces.size(), braces[0]);
        check_decided(name, braces);
        run_.used.insert(name);
        has_sent_ = true;
        for (InitAction& action : read_init_table(braces, loop_wait_ms))
            run_.actions.push_back(std::move(action));
    }

    /// Replaces the actions since `start`, which `sender` made, with those of the table it sends.
    void replace_with_table(std::size_t start, const Token& table, Code sender) {
        std::set<double> waits;
        for (std::size_t at = 0; at + 1 < sender.size(); ++at)
            if (sender[at + 1].is("(") && kind_of_call(sender[at].text) == CallKind::delay)
                if (const auto call =
                        Call::parse(sender.first(closing_bracket(sender, at + 1) + 1).subspan(at)))
                    if (const auto milliseconds = delay_of(*call, last_argument(*call)))
                        waits.insert(*milliseconds);
        const bool has_own_steps =
            count_since(start, {Kind::data, Kind::reset}) > 0 ||
            std::any_of(run_.actions.begin() + start, run_.actions.end(),
                        [](const InitAction& action) {
                            return action.kind == Kind::command && action.value >= 0;
                        });
        run_.actions.resize(start);
        send_table(table.text, waits.size() == 1 ? std::optional(*waits.begin()) : std::nullopt);
        const bool takes_wait =
            std::any_of(run_.actions.begin() + start, run_.actions.end(),
                        [](auto& one) { return one.text.starts_with("taken"); });
        if (has_own_steps || (!waits.empty() && !takes_wait))
            add(Kind::unreadable, table, 0, "the code that sends this table adds steps of its own");
        add(Kind::warning, table, 0,
            fmt::format("this code is assumed to send all of {} once, in order", table.text));
    }

    /// Follows code that may run any number of times, to learn whether that matters.
    void run_uncertain(const Statement& statement) {
        const std::size_t start = run_.actions.size();
        forget_variables_in(statement.all);
        const bool leaves = run_block(statement.body) != Flow::next;
        const bool else_leaves = run_block(statement.otherwise) != Flow::next;
        forget_variables_in(statement.all);
        const bool is_loop = statement.kind == Statement::Kind::loop;
        const auto table = std::find_if(statement.all.begin(), statement.all.end(),
                                        [&](auto& token) { return tables_.contains(token.text); });
        if (is_loop && table != statement.all.end())
            return replace_with_table(start, *table, statement.all);
        const bool sends =
            count_since(start, {Kind::command, Kind::data, Kind::reset, Kind::unreadable}) > 0;
        if (run_.actions.size() == start && !leaves && !else_leaves)
            return skip_if_it_calls(statement.head);
        if (!sends)
            run_.actions.resize(start);
        add(sends ? Kind::unreadable : Kind::skipped, statement.all[0], 0,
            is_loop ? "import cannot follow this loop"
                    : "this condition is known only at run time");
        std::rotate(run_.actions.begin() + start, run_.actions.end() - 1, run_.actions.end());
    }

    void skip_if_it_calls(Code code) {
        for (std::size_t at = 1; at < code.size(); ++at)
            if (code[at].is("(") && code[at - 1].kind == Token::Kind::word &&
                !contains({"sizeof", "ARRAY_SIZE", "ERR_PTR"}, code[at - 1].text))
                return skip(code.subspan(at - 1));
    }

    /// The statements of a switch, from the label for `value` on.
    Code from_case(Code body, std::int64_t value) {
        Code fallback;
        for (Code rest = is_enclosed(body, "{") ? inside(body) : body; !rest.empty();) {
            const Statement label = take_statement(rest);
            if (label.kind == Statement::Kind::label && label.all[0].is("default"))
                fallback = rest;
            else if (label.all[0].is("case") && values_.require(label.head, {}) == value)
                return rest;
        }
        return fallback;
    }

    Flow run_statement(const Statement& statement) {
        using Form = Statement::Kind;
        const Code head = statement.head;
        if (statement.kind == Form::block) {
            const Flow flow = run_block(statement.body);
            return flow == Flow::broke && statement.all[0].is("do") ? Flow::next : flow;
        }
        if (statement.kind == Form::label || (statement.kind == Form::simple && head.empty()))
            return Flow::next;
        if (statement.kind == Form::simple) {
            if (head[0].is("break") || head[0].is("continue"))
                return Flow::broke;
            if (head[0].is("return")) {
                result_ = run_expression(head.subspan(1));
                return Flow::returned;
            }
            run_simple(head);
            return Flow::next;
        }
        const Value value = statement.kind == Form::loop ? Value() : run_expression(head);
        if (!value) {
            run_uncertain(statement);
            return Flow::next;
        }
        if (statement.kind == Form::if_else)
            return run_block(*value != 0 ? statement.body : statement.otherwise);
        const Flow flow = run_block(from_case(statement.body, *value));
        return flow == Flow::broke ? Flow::next : flow;
    }

    Flow run_block(Code code) {
        ++depth_;
        Flow flow = Flow::next;
        while (!code.empty() && flow == Flow::next) {
            const Statement statement = take_statement(code);
            spend(statement.all.size(), statement.all[0]);
            try {
                flow = run_statement(statement);
            } catch (const Error& error) {
                add(Kind::unreadable, statement.all[0], 0,
                    fmt::format("this statement {}", error.what()));
            }
        }
        --depth_;
        return flow;
    }

    void run_simple(Code code) {
        if (starts_declaration(code[0]))
            return declare(code);
        if (const auto call = Call::parse(code))
            run_call(*call, code);
        else if (equals_sign(code) > 0 && code.size() <= expression_tokens)
            run_expression(code);
        else
            skip(code);
    }

    void declare(Code code) {
        for (const Code one : split_at_commas(code)) {
            const std::size_t equals = equals_sign(one);
            if (one.empty() || one.back().is("}"))
                continue;
            if (!equals && one.back().is(")") && one.size() > 1 &&
                one.end()[-2].kind == Token::Kind::number)
                skip(one);
            const Code name = equals ? one.first(equals) : one;
            // Drivers fetch the pointer to their own data through a call.
            const bool is_context =
                code[0].is("struct") && name.size() > 1 && name.end()[-2].is("*");
            locals_[name.back().text] =
                equals && !is_context ? run_expression(one.subspan(equals + 1)) : Value();
        }
    }

    Value assign(Code code, std::size_t equals) {
        const Code right = code.subspan(equals + 1);
        const bool is_local = locals_.contains(code[0].text);
        if (equals == 2 && is_local && code[1].kind == Token::Kind::symbol) { // As in a |= b.
            Tokens whole{code[0], code[1], {.text = "(", .kind = Token::Kind::symbol}};
            whole.insert(whole.end(), right.begin(), right.end());
            whole.push_back({.text = ")", .kind = Token::Kind::symbol});
            skip_if_it_calls(right);
            return locals_[code[0].text] = values_.find(whole, locals_);
        }
        const Value value = run_expression(right);
        const bool is_call = !right.empty() && right.back().is(")") && Call::parse(right);
        const PanelPin pin = pin_named_in(code.first(equals));
        if (equals == 1 && (is_local || is_call))
            locals_[code[0].text] = value;
        else if (pin == PanelPin::reset && code[equals - 1].kind == Token::Kind::word &&
                 (value == 0 || value == 1))
            add(Kind::reset, code[0], *value);
        else if (pin != PanelPin::chip_select)
            skip(code.first(is_call ? equals : code.size()));
        return value;
    }

    Value run_expression(Code code) {
        while (is_enclosed(code, "("))
            code = inside(code);
        if (const std::size_t equals = equals_sign(code);
            equals && code.size() <= expression_tokens)
            return assign(code, equals);
        if (const auto call = Call::parse(code); call && code.size() > 1)
            return run_call(*call, code);
        skip_if_it_calls(code);
        const Value value = values_.find(code, locals_);
        if (!value) // It may change them, as i++ does.
            forget_variables_in(code);
        return value;
    }

    void send(const Call& call, CallKind kind) {
        const bool has_data = kind == CallKind::command_with_data;
        std::span<const Code> bytes = call.arguments;
        const bool has_device = has_data || bytes.size() == 2;
        if (kind !=
            CallKind::data) { // Even one that cannot be read shows what the function is for.
            add(Kind::command, *call.function, -1);
            has_sent_ = true;
        }
        if (bytes.size() < (has_data ? 2 : 1) || (!has_data && bytes.size() > 2))
            throw bad_input("does not pass one byte to {}", excerpt(call.function->text));
        if (!has_data) {
            // In write_data(buffer, 4) the number is no byte. A device is the same in every call.
            std::string device;
            for (const Token& token : has_device ? bytes[0] : Code())
                device += token.text;
            if (device != device_.value_or(device) || (has_device && device == upper(device)) ||
                (has_device && values_.find(bytes[0], locals_)))
                throw bad_input("does not pass one byte to {}", excerpt(call.function->text));
            device_ = device;
        }
        bytes = bytes.subspan(has_device ? 1 : 0);
        for (const Code& code : bytes) {
            const double byte = require_byte(values_.require(code, locals_));
            if (kind != CallKind::data && &code == bytes.data())
                run_.actions.back().value = byte;
            else
                add(Kind::data, *call.function, byte);
            run_.actions.back().own_select = !has_data;
        }
    }

    Value last_argument(const Call& call) const {
        const bool is_range = call.function->is("usleep_range") && call.arguments.size() == 2;
        return call.arguments.empty()
                   ? Value()
                   : values_.find(call.arguments[is_range ? 0 : call.arguments.size() - 1],
                                  locals_);
    }

    void wait(const Call& call) {
        const std::string name = excerpt(call.function->text);
        const auto milliseconds = delay_of(call, last_argument(call));
        if (!milliseconds)
            throw bad_input("does not pass a constant time to {}", name);
        add(Kind::wait, *call.function, *milliseconds,
            delay_unit_ms(name) ? "" : name + " counts milliseconds");
    }

    Value run_function(std::string_view name, const std::vector<Code>& arguments) {
        const Program::Function& function = program_.functions.at(name);
        LocalValues inner;
        for (std::size_t i = 0; const Code parameter : function.parameters)
            if (!parameter.empty() && !parameter.back().is("self"))
                inner[parameter.back().text] =
                    i < arguments.size() ? values_.find(arguments[i++], locals_) : Value();
        run_.used.insert(name);
        check_decided(name, function.body);
        std::swap(locals_, inner);
        const Value result = run_block(function.body) == Flow::returned ? result_ : Value();
        std::swap(locals_, inner);
        return result;
    }

    bool set_pin(const Call& call, Code code) {
        const PanelPin pin = pin_named_in(code);
        if (pin == PanelPin::none)
            return false;
        const auto level = level_set_by(call, last_argument(call));
        if (level && pin == PanelPin::reset)
            add(Kind::reset, code[0], *level);
        return level.has_value();
    }

    Value run_call(const Call& call, Code code) {
        const std::string_view name = call.function->text;
        const CallKind kind = kind_of_call(name);
        const bool is_defined = program_.functions.contains(name);
        const std::size_t start = run_.actions.size();
        for (const Code argument : call.arguments)
            if (!argument.empty() && argument[0].is("&"))
                forget_variables_in(argument);
            else if (argument.size() == 1 && tables_.contains(argument[0].text) &&
                     !contains({"sizeof", "ARRAY_SIZE"}, name)) {
                if (is_defined)
                    run_function(name, call.arguments);
                replace_with_table(start, argument[0],
                                   is_defined ? program_.functions.at(name).body : Code());
                return 0;
            }
        if (may_send(kind) && kind != CallKind::raw_write) {
            send(call, kind);
            return 0;
        }
        if (kind == CallKind::delay) {
            wait(call);
            return 0;
        }
        if (kind == CallKind::read_id) {
            run_.used.insert(name);
            add(Kind::warning, code[0], 0,
                "the panel's ID is not read, since panelctl only writes");
            return std::nullopt;
        }
        if (kind == CallKind::supply) {
            add(Kind::supply, code[0], contains_any(name, {"bulk"}) ? 2 : 1);
            return 0;
        }
        if (!is_defined && (kind != CallKind::raw_write || contains_any(lower(name), {"pin"})) &&
            set_pin(call, code))
            return 0;
        if (is_defined)
            return run_own_function(call, code);
        if (kind == CallKind::harmless)
            for (const Code argument : call.arguments)
                skip_if_it_calls(argument);
        else if (!contains({"sizeof", "ARRAY_SIZE"}, name))
            skip(code);
        return std::nullopt;
    }

    /// One that only sets up the bus or a pin counts as one statement, and is known by its name.
    Value run_own_function(const Call& call, Code code) {
        const std::string_view name = call.function->text;
        const std::size_t start = run_.actions.size();
        const Value result = run_function(name, call.arguments);
        const bool is_setup = contains_any(lower(name), {"init", "setup"});
        if (count_since(start, {Kind::command, Kind::data, Kind::reset}) > 0 ||
            (count_since(start, {Kind::unreadable}) > 0 ? !is_setup
                                                        : count_since(start, {Kind::skipped}) == 0))
            return result;
        run_.actions.resize(start);
        const bool writes = kind_of_call(name) == CallKind::raw_write;
        if (writes || !set_pin(call, code))
            add_unknown(code[0], writes);
        return std::nullopt;
    }

    const Program& program_;
    const UndecidedLines& undecided_;
    InitValues values_;
    std::set<std::string_view> tables_;
    InitRun run_;
    LocalValues locals_;
    Value result_;
    std::optional<std::string> device_; ///< The first argument of the run's command and data calls.
    bool has_sent_ = false;
    std::size_t spent_ = 0;
    int depth_ = 0;
};

} // namespace

std::string describe_undecided(const UndecidedLines::value_type& line) {
    return fmt::format("line {0} depends on {1}, which the file does not define. Put \"#define {1} "
                       "1\" or \"#undef {1}\" at its top",
                       line.first.second, excerpt(line.second));
}

std::vector<InitRun> run_init_code(const Program& program, const UndecidedLines& undecided,
                                   const Strings& panel_names) {
    try {
        return InitRunner(program, undecided, panel_names).run_all();
    } catch (const std::length_error& place) {
        throw bad_input("{}: the code is too long, or its calls nest too deeply, to be followed",
                        place.what());
    }
}

} // namespace panelctl
