// Follows init code statement by statement, as if every call succeeded.

#include "base/c/expression.hpp"
#include "base/excerpt.hpp"
#include "formats/import/init_reader.hpp"

namespace panelctl {
namespace {

/// Whether `code` does more than work out values and print messages.
bool has_effects(Code code) {
    for (std::size_t at = 0; at < code.size(); ++at)
        if (is_call_at(code, at) ? kind_of_call(code[at].text) != CallKind::harmless
                                 : contains({"=", "return", "break", "continue"}, code[at].text))
            return true;
    return false;
}

class InitRunner {
public:
    InitRunner(const InitProgram& program, InitRecorder& out) : program_(program), out_(out) {}

    void run(std::string_view name) {
        if (program_.tables.contains(name))
            read_init_table(definition(name, program_.variables.at(name)), std::nullopt, out_);
        else if (name.empty())
            run_block(definition(name, program_.outside));
        else
            run_function(name, {});
    }

private:
    using Value = std::optional<std::int64_t>; ///< Empty if it is known only at run time.
    enum class Flow { next, broke, returned };

    /// Gives `code` back, unless the compiler might see something else under that name.
    Code definition(std::string_view name, Code code) const {
        const auto line =
            program_.undecided.lower_bound({code[0].file, name.empty() ? 0 : code[0].line});
        if (line != program_.undecided.end() &&
            (name.empty() || line->first <= std::pair(code[0].file, code.back().line)))
            throw undecided_line(*line);
        if (program_.defined_twice.contains(name))
            throw bad_input("{}: {} is defined more than once", code[0].place(), excerpt(name));
        return code;
    }

    /// Follows a path such as ctx->info->mode->flags into the panel's descriptor.
    Value descriptor_member(Code path) const {
        for (; path.size() > 3; path = path.subspan(3))
            if (path[0].is(program_.descriptor_pointer))
                if (const auto value = program_.member(program_.descriptor, path.subspan(3)))
                    return value->empty() ? 0 : constant(*value);
        return std::nullopt;
    }

    std::int64_t value_of(Code code) const {
        std::deque<std::string> numbers;
        Tokens known;
        for (std::size_t at = 0; at < code.size() && known.size() <= expression_tokens; ++at) {
            const std::size_t start = at;
            Token& token = known.emplace_back(code[at]);
            if ((token.is("+") || token.is("-")) && at > 0 && code[at - 1].is(token.text))
                throw Unreadable("changes a variable with {0}{0}", token.text);
            while (at + 3 < code.size() && code[at + 1].is("-") && code[at + 2].is(">"))
                at += 3;
            if (token.kind != Token::Kind::word || (at == start && !locals_.contains(token.text)))
                continue;
            const Code path = code.first(at + 1).subspan(start);
            const Value value = at == start ? locals_.at(token.text) : descriptor_member(path);
            if (!value)
                throw Unreadable("uses {}, which is known only at run time",
                                 excerpt(code[at].text));
            token.kind = Token::Kind::number;
            token.text = numbers.emplace_back(std::to_string(*value));
        }
        return constant(known);
    }

    Value try_value(Code code) const {
        try {
            return value_of(code);
        } catch (const Unreadable&) {
            return std::nullopt;
        }
    }

    /// For code that is not followed. It must not send, and it may change any variable it names.
    void pass_over(Code code, bool may_name_tables = false) {
        for (std::size_t at = 0; at < code.size(); ++at) {
            const std::string_view name = code[at].text;
            const bool is_table = program_.tables.contains(name);
            if ((is_table ? !may_name_tables : program_.writers.contains(name)) || name == "goto" ||
                (is_call_at(code, at) && may_send(kind_of_call(name))))
                throw cannot_follow(code[0]);
            if (locals_.contains(name))
                locals_[name].reset();
        }
    }

    void leave_out(Code code) {
        out_.where = code.data();
        pass_over(code);
        out_.leave_out(code);
    }

    double delay_of(const Call& call) const {
        const double unit = delay_unit_ms(call.function->text).value_or(1);
        if (call.arguments.size() != (call.function->is("usleep_range") ? 2 : 1))
            throw cannot_follow(*call.function);
        const Code time = call.arguments[0];
        if (unit < 1e3)
            return unit * value_of(time);
        // Python's sleep takes fractions, which C's arithmetic would round down.
        if (const auto seconds = time.size() == 1 ? to_number(time[0].text) : std::nullopt)
            return unit * *seconds;
        throw Unreadable("does not give sleep a plain number");
    }

    /// `sender` is a loop over the table, or a call that takes it. It is searched, not followed.
    void send_table(std::string_view table, Code sender) {
        for (const Token& token : sender)
            if (locals_.contains(token.text))
                locals_[token.text].reset();
        std::optional<double> loop_ms;
        for (std::size_t at = 1; at < sender.size(); ++at) {
            const auto call = Call::at(sender, at);
            if (!call || call->arguments.empty() || !try_value(call->arguments.back()))
                continue;
            const CallKind kind = kind_of_call(call->function->text);
            if (kind == CallKind::delay ? loop_ms.has_value() : sends_bytes(kind))
                throw Unreadable("has a loop that adds steps to the table");
            loop_ms = kind == CallKind::delay ? delay_of(*call) : loop_ms;
        }
        out_.warn(fmt::format("this is assumed to send all of {} once, in order", excerpt(table)));
        read_init_table(definition(table, program_.variables.at(table)), loop_ms, out_);
    }

    Flow run_block(Code code) {
        Flow flow = Flow::next;
        for (++depth_; !code.empty() && flow == Flow::next;) {
            const Statement statement = take_statement(code);
            out_.where = statement.all.data();
            out_.spend(statement.all.size(), depth_);
            flow = run_statement(statement);
        }
        --depth_;
        return flow;
    }

    Flow run_statement(const Statement& statement) {
        using Kind = Statement::Kind;
        const auto until_break = [&](Code code) {
            return run_block(code) == Flow::returned ? Flow::returned : Flow::next;
        };
        const Code all = statement.all;
        if (statement.kind == Kind::block)
            return all[0].is("do") ? until_break(statement.body) : run_block(statement.body);
        if (statement.kind == Kind::label || statement.kind == Kind::simple)
            return statement.kind == Kind::label ? Flow::next : run_simple(statement.head);
        if (statement.kind == Kind::loop) {
            std::string_view table = std::exchange(passed_table_, {});
            for (const Token& token : all)
                table = program_.tables.contains(token.text) ? token.text : table;
            table.empty() ? leave_out(all) : send_table(table, all);
        } else if (const Value value = run_expression(statement.head)) {
            if (statement.kind == Kind::if_else)
                return run_block(*value != 0 ? statement.body : statement.otherwise);
            return until_break(from_case(statement.body, *value));
        } else if (has_effects(statement.body) || has_effects(statement.otherwise)) {
            leave_out(all);
        } else {
            pass_over(statement.body);
            pass_over(statement.otherwise);
        }
        return Flow::next;
    }

    /// The statements of a switch, from the label for `value` on.
    Code from_case(Code body, std::int64_t value) const {
        Code fallback;
        for (Code rest = is_enclosed(body, "{") ? inside(body) : body; !rest.empty();) {
            const Statement label = take_statement(rest);
            if (label.all[0].is("case") && value_of(label.head) == value)
                return rest;
            fallback = label.all[0].is("default") ? rest : fallback;
        }
        return fallback;
    }

    Flow run_simple(Code code) {
        if (code.empty())
            return Flow::next;
        if (code[0].is("break") || code[0].is("continue"))
            return Flow::broke;
        if (code[0].is("return")) {
            result_ = run_expression(code.subspan(1));
            return Flow::returned;
        }
        if (starts_declaration(code[0]))
            declare(code);
        else if (const auto call = Call::parse(code))
            run_call(*call, code);
        else
            equals_sign(code) > 0 ? void(run_expression(code)) : leave_out(code);
        return Flow::next;
    }

    void declare(Code code) {
        for (const Code one : split_at_commas(code)) {
            const std::size_t equals = equals_sign(one);
            const Code name = equals ? one.first(equals) : one;
            if (name.size() > 1 && name.end()[-2].kind == Token::Kind::number &&
                name.back().is(")"))
                leave_out(one); // This is a call after some prose, and not a prototype.
            // A driver gets the pointer to its own data from a call.
            const bool is_context = code[0].is("struct") && equals > 1 && one[equals - 2].is("*");
            const Code value = equals ? one.subspan(equals + 1) : Code();
            pass_over(is_context ? value : Code());
            if (!name.empty() && name.back().kind == Token::Kind::word)
                locals_[name.back().text] = is_context ? Value() : run_expression(value);
        }
    }

    Value run_expression(Code code) {
        while (is_enclosed(code, "("))
            code = inside(code);
        if (const std::size_t equals = equals_sign(code); equals && code.size() < expression_tokens)
            return assign(code, equals);
        if (const auto call = Call::parse(code); call && code.size() > 1)
            return run_call(*call, code);
        const Value value = try_value(code);
        if (!value)
            has_effects(code) ? leave_out(code) : pass_over(code, true);
        return value;
    }

    Value assign(Code code, std::size_t equals) {
        const Value value = run_expression(code.subspan(equals + 1));
        const bool is_local = locals_.contains(code[0].text);
        if (is_local && equals == 1)
            return locals_[code[0].text] = value;
        if (is_local && equals == 2 && value) { // As in a |= b.
            const std::string number = std::to_string(*value);
            const Token right{.text = number, .kind = Token::Kind::number};
            return locals_[code[0].text] = try_value(Tokens{code[0], code[1], right});
        }
        const bool is_level = code[equals - 1].kind == Token::Kind::word && value >= 0 && value < 2;
        if (!is_level || !out_.set_pin(code.first(equals), value == 1))
            leave_out(code);
        return value;
    }

    Value run_call(const Call& call, Code code) {
        const std::string_view name = call.function->text;
        const CallKind kind = kind_of_call(name);
        if (kind == CallKind::harmless && !has_effects(code) && !program_.writers.contains(name))
            return std::nullopt;
        bool takes_table = false;
        for (const Code argument : call.arguments)
            if (argument.size() == 1 && program_.tables.contains(argument[0].text)) {
                if (!std::exchange(passed_table_, argument[0].text).empty())
                    throw cannot_follow(*call.function);
                takes_table = true;
            }
        if (program_.functions.contains(name) && (takes_table || kind >= CallKind::raw_write)) {
            const Value result = run_function(name, call.arguments);
            if (takes_table && !passed_table_.empty()) // No loop in the function has sent it.
                throw cannot_follow(*call.function);
            return result;
        }
        if (takes_table)
            send_table(std::exchange(passed_table_, {}), code);
        else if (sends_bytes(kind))
            send(call, kind);
        else if (kind == CallKind::delay)
            out_.wait(delay_of(call),
                      delay_unit_ms(name) ? "" : excerpt(name) + " counts milliseconds");
        else if (kind == CallKind::supply)
            out_.warn("this supply is taken to be VDD");
        else
            return run_other_call(call, kind, code);
        return 0;
    }

    Value run_other_call(const Call& call, CallKind kind, Code code) {
        const Value last = call.arguments.empty() ? Value() : try_value(call.arguments.back());
        const std::optional<bool> level = level_set_by(call, last);
        if (kind == CallKind::unknown && level && out_.set_pin(code, *level))
            return 0;
        pass_over(code);
        if (kind == CallKind::read_id)
            out_.warn("the panel's ID is not read, because panelctl only writes");
        else
            out_.leave_out(code);
        return std::nullopt;
    }

    void send(const Call& call, CallKind kind) {
        const bool has_data = kind == CallKind::command_with_data;
        const std::span<const Code> arguments = call.arguments;
        // In write_data(buffer, 4) the 4 is not a byte to send. A device is the same in every call.
        const Code first = !has_data && arguments.size() == 2 ? arguments[0] : Code();
        std::string device;
        for (const Token& token : first)
            device += token.text;
        const std::size_t skipped = has_data || !first.empty() ? 1 : 0;
        if ((has_data ? arguments.size() < 2 : arguments.size() != skipped + 1) ||
            std::exchange(device_, device).value_or(device) != device ||
            (!first.empty() && (device == upper(device) || try_value(first))))
            throw Unreadable("does not pass one byte to {}", excerpt(call.function->text));
        out_.code.select_each_word = out_.code.select_each_word || !has_data;
        for (bool is_command = kind != CallKind::data; const Code byte : arguments.subspan(skipped))
            out_.send(value_of(byte), std::exchange(is_command, false));
    }

    Value run_function(std::string_view name, const std::vector<Code>& arguments) {
        const Program::Function& function = program_.functions.at(name);
        std::map<std::string_view, Value> inner;
        for (std::size_t i = 0; const Code parameter : function.parameters) {
            const std::size_t end =
                equals_sign(parameter) ? equals_sign(parameter) : parameter.size();
            if (end > 0 && !parameter[0].is("self"))
                inner[parameter[end - 1].text] =
                    i < arguments.size() ? try_value(arguments[i++]) : Value();
        }
        for (const Code argument : arguments)
            pass_over(try_value(argument) ? Code() : argument, true);
        const Token* caller = out_.where;
        std::swap(locals_, inner);
        const Flow flow = run_block(definition(name, function.body));
        std::swap(locals_, inner);
        out_.where = caller;
        return flow == Flow::returned ? result_ : Value();
    }

    const InitProgram& program_;
    InitRecorder& out_;
    std::map<std::string_view, Value> locals_;
    Value result_;                      ///< Of the last return statement.
    std::string_view passed_table_;     ///< A function's argument, which its next loop sends.
    std::optional<std::string> device_; ///< The first argument of the command and data calls.
    int depth_ = 0;
};

} // namespace

void run_init_code(const InitProgram& program, std::string_view name, InitRecorder& out) {
    InitRunner(program, out).run(name);
}

} // namespace panelctl
