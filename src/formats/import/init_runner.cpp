// Follows init code statement by statement, as if every call succeeded.

#include "formats/import/init_reader.hpp"

namespace panelctl {
namespace {

using Value = std::optional<std::int64_t>; ///< Empty if it is known only at run time.
enum class Flow { next, broke, returned };

Unreadable cannot_follow(const Token& start) {
    if (contains({"for", "while", "do"}, start.text))
        return Unreadable("has a loop, which import cannot follow");
    if (start.is("if") || start.is("switch"))
        return Unreadable("has a condition that import cannot evaluate");
    return Unreadable("has \"{}\", and import cannot tell what it sends", excerpt(start.text));
}

/// Whether `code` does more than work out values and print messages.
bool has_effects(Code code) {
    for (std::size_t at = 0; at < code.size(); ++at)
        if (is_call_at(code, at) ? kind_of_call(code[at].text) != CallKind::log
                                 : contains({"=", "return", "break", "continue"}, code[at].text) ||
                                       (at > 0 && code[at].is(";") && !code[at - 1].is(")")))
            return true;
    return false;
}

class InitRunner {
public:
    InitRunner(const InitProgram& program, InitRecorder& out) : program_(program), out_(out) {}

    Flow run_block(Code code) {
        Flow flow = Flow::next;
        for (++depth_; !code.empty() && flow == Flow::next;) {
            const Statement statement = take_statement(code);
            out_.where = statement.all.data();
            program_.spend(statement.all, depth_);
            flow = run_statement(statement);
            if (out_.steps->size() > limits::steps)
                throw Unreadable("passes the limit of {} steps", limits::steps);
        }
        --depth_;
        return flow;
    }

private:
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
            const auto member = program_.member(program_.descriptor, program_.pointer, path);
            const Value value = member        ? constant(*member)
                                : at == start ? locals_.at(token.text)
                                              : Value();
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

    void forget_variables_in(Code code) {
        for (const Token& token : code)
            if (locals_.contains(token.text))
                locals_[token.text].reset();
    }

    /// For code that is not followed. It must not send, and it may change any variable it names.
    void pass_over(Code code) {
        if (program_.sends(code))
            throw cannot_follow(*(out_.where = code.data()));
        forget_variables_in(code);
    }

    void leave_out(Code code) {
        pass_over(code);
        out_.where = code.data();
        for (const Token& token : code) // After a command, a hexadecimal number may be its data.
            if (token.is("goto") || (out_.has_sent && lower(token.text).starts_with("0x")))
                throw cannot_follow(code[0]);
        out_.gap = out_.has_sent && !out_.gap ? code.data() : out_.gap;
        out_.warn(fmt::format("left out the statement with \"{}\"", excerpt(code[0].text)));
    }

    /// Returns false unless the level is known, and `names` are those of reset or chip select.
    bool set_pin(Code names, std::optional<bool> high) {
        const PanelPin pin = high ? pin_named_in(names) : PanelPin::none;
        if (pin == PanelPin::reset) {
            out_.in_reset = high == false;
            out_.steps->push_back({out_.in_reset ? Step::Kind::low : Step::Kind::high, "reset"});
        }
        return pin != PanelPin::none;
    }

    double delay_of(const Call& call) const {
        const double unit = delay_unit_ms(call.function->text).value_or(1);
        if (call.arguments.size() != (call.function->is("usleep_range") ? 2 : 1))
            throw cannot_follow(*call.function);
        // Python's sleep takes fractions, which C's arithmetic would round down.
        const Code time = call.arguments[0];
        const auto seconds = time.size() == 1 ? to_number(time[0].text) : std::nullopt;
        if (unit == 1e3 && !seconds)
            throw Unreadable("does not give sleep a plain number");
        return unit == 1e3 ? unit * seconds.value_or(0) : unit * value_of(time);
    }

    /// `sender` is the loop or the function that sends the table. It is searched, not followed.
    void send_table(std::string_view table, Code sender) {
        for (Code rest = is_enclosed(sender, "{") ? inside(sender) : Code(); !rest.empty();)
            if (const Statement one = take_statement(rest); one.kind != Statement::Kind::loop)
                pass_over(one.all);
        std::optional<double> loop_ms;
        for (std::size_t at = 1; at < sender.size(); ++at) {
            const auto call = Call::at(sender, at);
            if (!call || call->arguments.empty() || !try_value(call->arguments.back()))
                continue;
            if (kind_of_call(sender[at].text) == CallKind::delay && !loop_ms)
                loop_ms = delay_of(*call);
            else if (call->arguments.size() == 1 || may_send(sender[at].text, false) ||
                     pin_named_in(call->arguments[0]) == PanelPin::reset)
                throw Unreadable("sends a table, and adds steps of its own");
        }
        out_.warn(fmt::format("this is assumed to send all of {} once", excerpt(table)));
        read_init_table(program_.definition(table), loop_ms, out_);
    }

    Flow run_statement(const Statement& statement) {
        using Kind = Statement::Kind;
        const auto until_break = [&](Code code) {
            return run_block(code) == Flow::returned ? Flow::returned : Flow::next;
        };
        const Code all = statement.all;
        if (statement.kind == Kind::block)
            return all[0].is("do") ? until_break(statement.body) : run_block(statement.body);
        if (statement.kind == Kind::simple && !statement.head.empty())
            return run_simple(statement.head);
        if (statement.kind == Kind::simple || statement.kind == Kind::label)
            return Flow::next;
        if (statement.kind == Kind::loop) {
            auto names = program_.names_used_by(all, false);
            const auto calls =
                std::erase_if(names, [&](auto name) { return !program_.tables.contains(name); });
            forget_variables_in(all);
            if (calls > 0 && names.size() == 1)
                send_table(*names.begin(), all);
            else
                leave_out(all);
        } else if (const Value value = run_expression(statement.head)) {
            if (statement.kind == Kind::if_else)
                return run_block(*value != 0 ? statement.body : statement.otherwise);
            return until_break(from_case(statement.body, *value));
        } else if (has_effects(statement.body) || has_effects(statement.otherwise)) {
            leave_out(all);
        } else {
            forget_variables_in(all);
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
        if (code[0].is("break") || code[0].is("continue"))
            return Flow::broke;
        if (code[0].is("return")) {
            result_ = run_expression(code.subspan(1));
            return Flow::returned;
        }
        if (starts_declaration(code[0]))
            declare(code);
        else
            run_expression(code, true);
        return Flow::next;
    }

    void declare(Code code) {
        for (const Code one : split_at_commas(code)) {
            const std::size_t equals = equals_sign(one);
            const Code name = equals ? one.first(equals) : one;
            // A driver gets the pointer to its own data from a call.
            const bool is_context = code[0].is("struct") && equals > 1 && one[equals - 2].is("*");
            const Code value = equals && !is_context ? one.subspan(equals + 1) : Code();
            if (value.empty() && !one.empty() && !one.back().is("}"))
                pass_over(one);
            if (!name.empty() && name.back().kind == Token::Kind::word)
                locals_[name.back().text] = run_expression(value);
        }
    }

    Value run_expression(Code code, bool is_statement = false) {
        while (is_enclosed(code, "("))
            code = inside(code);
        if (const std::size_t equals = equals_sign(code); equals && code.size() < expression_tokens)
            return assign(code, equals);
        if (const auto call = Call::parse(code); call && (is_statement || code.size() > 1))
            return run_call(*call, code);
        const Value value = is_statement ? Value() : try_value(code);
        if (!value && !code.empty() && (is_statement || has_effects(code)))
            leave_out(code);
        else if (!value)
            forget_variables_in(code);
        return value;
    }

    Value assign(Code code, std::size_t equals) {
        const Value value = run_expression(code.subspan(equals + 1));
        const bool is_local = locals_.contains(code[0].text);
        if (is_local && equals == 1)
            return locals_[code[0].text] = value;
        const std::string number = value ? std::to_string(*value) : "unknown";
        const Token right{.text = number, .kind = Token::Kind::number};
        if (is_local && equals == 2) // As in a |= b.
            return locals_[code[0].text] = try_value(Tokens{code[0], code[1], right});
        const bool is_level = code[equals - 1].kind == Token::Kind::word && value >= 0 && value < 2;
        if (!is_level || !set_pin(code.first(equals), value == 1))
            leave_out(code);
        return value;
    }

    Value run_call(const Call& call, Code code) {
        const std::string_view name = call.function->text;
        const CallKind kind = kind_of_call(name);
        const Code body = program_.functions.contains(name) ? program_.functions.at(name) : Code();
        if (kind == CallKind::log && body.empty() && !has_effects(code))
            return std::nullopt;
        std::string_view table;
        for (const Code argument : call.arguments)
            if (argument.size() == 1 && program_.tables.contains(argument[0].text))
                table = argument[0].text;
        const Code last = call.arguments.empty() ? Code() : call.arguments.back();
        if (!table.empty()) {
            send_table(table, body);
        } else if (kind <= CallKind::dbi_command) {
            send(call, kind);
        } else if (kind == CallKind::delay) {
            out_.wait(delay_of(call),
                      delay_unit_ms(name) ? "" : excerpt(name) + " counts milliseconds");
        } else if (kind == CallKind::supply) {
            out_.warn("what this line switches is taken to be VDD");
        } else if (kind == CallKind::read_id) {
            out_.warn("the panel's ID is not read, because panelctl only writes");
            forget_variables_in(code);
            return std::nullopt;
        } else if (!body.empty()) {
            return run_function(name, code.subspan(call.function - code.data() + 1));
        } else if (kind != CallKind::unknown ||
                   !set_pin(code, level_set_by(call, try_value(last)))) {
            leave_out(code);
            return std::nullopt;
        }
        return 0;
    }

    void send(const Call& call, CallKind kind) {
        const bool has_data = kind == CallKind::dbi_command;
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
        if (senders_.try_emplace(kind, call.function->text).first->second != call.function->text)
            throw Unreadable("sends through a second function, which may be for another device");
        out_.code.select_each_word = out_.code.select_each_word || !has_data;
        for (bool is_command = kind != CallKind::data; const Code byte : arguments.subspan(skipped))
            out_.send(value_of(byte), std::exchange(is_command, false));
    }

    /// The function's parameters have no values, so it cannot send what they hold.
    Value run_function(std::string_view name, Code arguments) {
        pass_over(arguments);
        auto outer = std::exchange(locals_, {});
        const Flow flow = run_block(program_.definition(name));
        locals_ = std::move(outer);
        return flow == Flow::returned ? result_ : Value();
    }

    const InitProgram& program_;
    InitRecorder& out_;
    std::map<std::string_view, Value> locals_;
    Value result_;                      ///< Of the last return statement.
    std::optional<std::string> device_; ///< The first argument of the command and data calls.
    std::map<CallKind, std::string_view> senders_;
    int depth_ = 0;
};

} // namespace

void InitRecorder::send(std::int64_t byte, bool is_command) {
    if (gap)
        throw cannot_follow(*(where = gap));
    if (byte < 0 || byte > 0xff)
        throw Unreadable("has {:#x}, which is not a byte", byte);
    if (in_reset)
        throw Unreadable("sends while reset is low, so import has misread that pin");
    if (is_command)
        steps->push_back({Step::Kind::send});
    if (steps->empty() || steps->back().kind != Step::Kind::send)
        throw Unreadable("has data that does not directly follow a command");
    if (steps->back().bytes.size() == limits::send_bytes)
        throw Unreadable("passes the limit of {} bytes in a command", limits::send_bytes);
    steps->back().bytes.push_back(static_cast<std::uint8_t>(byte));
    has_sent = true;
}

void InitRecorder::wait(double milliseconds, const std::string& assumption) const {
    if (const auto objection = delay_bounds.objection(milliseconds))
        throw Unreadable("has a bad delay: {}", *objection);
    if (milliseconds > 0)
        steps->push_back({Step::Kind::wait, {}, {}, {.min = milliseconds}, 0, assumption});
}

void InitRecorder::warn(const std::string& text) {
    const std::string warning =
        code.warnings.size() < 40 ? where->place() + ": " + text : "further warnings are not shown";
    if (!contains(code.warnings, warning))
        code.warnings.push_back(warning);
}

void run_init_code(const InitProgram& program, std::string_view name, InitRecorder& out) {
    if (program.tables.contains(name))
        return read_init_table(program.definition(name), std::nullopt, out);
    InitRunner(program, out).run_block(program.definition(name));
}

} // namespace panelctl
