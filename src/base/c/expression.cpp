#include "base/c/lexer.hpp"

#include "base/error.hpp"

#include <charconv>
#include <cstdlib>

namespace panelctl {
namespace {

using Value = std::int64_t;

/// Far above any timing, and low enough that a sum cannot overflow and a double holds it exactly.
constexpr Value largest = Value{1} << 52;

Error too_large() {
    return bad_input("is too large");
}

Value literal(std::string_view text) {
    if (text.starts_with('\''))
        return static_cast<unsigned char>(text[1]);
    std::string_view digits = text.substr(0, text.find_last_not_of("uUlL") + 1);
    const bool hex = digits.starts_with("0x") || digits.starts_with("0X");
    const int base = hex ? 16 : digits.starts_with('0') ? 8 : 10;
    digits.remove_prefix(hex ? 2 : 0);
    Value value = 0;
    const char* end = digits.data() + digits.size();
    const auto result = std::from_chars(digits.data(), end, value, base);
    if (result.ec == std::errc::result_out_of_range || value > largest)
        throw too_large();
    if (result.ec != std::errc{} || result.ptr != end)
        throw bad_input("has \"{}\", which is not a whole number{}", excerpt(text),
                        base == 8 ? " (a leading zero means octal)" : "");
    return value;
}

Value product(Value a, Value b) {
    if (b != 0 && std::abs(a) > largest / std::abs(b))
        throw too_large();
    return a * b;
}

Value places(Value count) {
    if (count < 0 || count > 52)
        throw bad_input("shifts by {} places", count);
    return count;
}

Value divisor(Value value) {
    if (value == 0)
        throw bad_input("divides by zero");
    return value;
}

struct Operator {
    int precedence;
    std::function<Value(Value, Value)> apply;
};

const Operator* binary_operator(std::string_view symbol) {
    static const std::map<std::string_view, Operator> operators{
        {"||", {1, std::logical_or()}},
        {"&&", {2, std::logical_and()}},
        {"|", {3, std::bit_or()}},
        {"^", {4, std::bit_xor()}},
        {"&", {5, std::bit_and()}},
        {"==", {6, std::equal_to()}},
        {"!=", {6, std::not_equal_to()}},
        {"<", {7, std::less()}},
        {">", {7, std::greater()}},
        {"<=", {7, std::less_equal()}},
        {">=", {7, std::greater_equal()}},
        {"<<", {8, [](Value a, Value b) { return product(a, Value{1} << places(b)); }}},
        {">>", {8, [](Value a, Value b) { return a >> places(b); }}},
        {"+", {9, std::plus()}},
        {"-", {9, std::minus()}},
        {"*", {10, product}},
        {"/", {10, [](Value a, Value b) { return a / divisor(b); }}},
        {"%", {10, [](Value a, Value b) { return a % divisor(b); }}}};
    return find_value(operators, symbol);
}

/// Precedence climbing. The limit on tokens bounds its depth.
class Evaluator {
public:
    explicit Evaluator(const Tokens& tokens) : tokens_(tokens) {}

    Value whole() {
        const Value value = conditional();
        if (at_ < tokens_.size())
            throw unexpected();
        return value;
    }

private:
    std::string_view peek() const { return at_ < tokens_.size() ? tokens_[at_].text : ""; }

    bool accept(std::string_view symbol) {
        const bool found = peek() == symbol;
        at_ += found ? 1 : 0;
        return found;
    }

    void expect(std::string_view symbol) {
        if (!accept(symbol))
            throw unexpected();
    }

    Error unexpected() const {
        if (at_ == tokens_.size())
            return bad_input("is cut short");
        if (tokens_[at_].kind == Token::Kind::word)
            return bad_input("uses {}, which is not defined", excerpt(peek()));
        return bad_input("has an unexpected \"{}\"", excerpt(peek()));
    }

    Value conditional() {
        const Value condition = binary(1);
        if (!accept("?"))
            return condition;
        const Value chosen = conditional();
        expect(":");
        const Value otherwise = conditional();
        return condition != 0 ? chosen : otherwise;
    }

    Value binary(int least) {
        Value value = operand();
        for (const Operator* next = nullptr;
             (next = binary_operator(peek())) && next->precedence >= least;) {
            ++at_;
            value = next->apply(value, binary(next->precedence + 1));
            if (std::abs(value) > largest)
                throw too_large();
        }
        return value;
    }

    Value operand() {
        if (accept("-"))
            return -operand();
        if (accept("+"))
            return operand();
        if (accept("~"))
            return ~operand();
        if (accept("!"))
            return operand() == 0;
        if (accept("(")) {
            const Value value = conditional();
            expect(")");
            return value;
        }
        if (at_ == tokens_.size() || tokens_[at_].kind != Token::Kind::number)
            throw unexpected();
        return literal(tokens_[at_++].text);
    }

    const Tokens& tokens_;
    std::size_t at_ = 0;
};

} // namespace

std::int64_t evaluate(const Tokens& tokens) {
    if (tokens.size() > expression_tokens)
        throw bad_input("is longer than the limit of {} tokens", expression_tokens);
    return Evaluator(tokens).whole();
}

} // namespace panelctl
