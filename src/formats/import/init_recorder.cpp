// Collects the steps that init code takes, and refuses those that cannot be right.

#include "base/excerpt.hpp"
#include "formats/import/init_reader.hpp"
#include "panel/panel_file.hpp"

namespace panelctl {

Unreadable cannot_follow(const Token& start) {
    if (contains({"for", "while", "do"}, start.text))
        return Unreadable("has a loop, which import cannot follow");
    if (start.is("if") || start.is("switch"))
        return Unreadable("has a condition that is known only at run time");
    return Unreadable("has \"{}\", and import cannot tell what it sends", excerpt(start.text));
}

void InitRecorder::add(Step step) {
    if (steps->size() == limits::steps)
        throw Unreadable("passes the limit of {} steps", limits::steps);
    steps->push_back(std::move(step));
}

void InitRecorder::send(std::int64_t byte, bool is_command) {
    if (gap)
        throw cannot_follow(*(where = gap));
    if (byte < 0 || byte > 0xff)
        throw Unreadable("has {:#x}, which is not a byte", byte);
    if (in_reset)
        throw Unreadable("sends while reset is low, so import has misread that pin");
    if (is_command)
        add({Step::Kind::send});
    if (steps->empty() || steps->back().kind != Step::Kind::send)
        throw Unreadable("has data that does not directly follow a command");
    if (steps->back().bytes.size() == limits::send_bytes)
        throw Unreadable("passes the limit of {} bytes in a command", limits::send_bytes);
    steps->back().bytes.push_back(static_cast<std::uint8_t>(byte));
    has_sent = true;
}

void InitRecorder::wait(double milliseconds, std::string assumption) {
    if (const auto objection = delay_bounds.objection(milliseconds))
        throw Unreadable("has a bad delay: {}", *objection);
    if (milliseconds > 0)
        add({Step::Kind::wait, {}, {}, {.min = milliseconds}, 0, std::move(assumption)});
}

bool InitRecorder::set_pin(Code names, bool high) {
    const PanelPin pin = pin_named_in(names);
    if (pin == PanelPin::reset) {
        add({high ? Step::Kind::high : Step::Kind::low, "reset"});
        in_reset = !high;
    }
    return pin != PanelPin::none;
}

void InitRecorder::leave_out(Code statement) {
    for (const Token& token : statement) // After a command, a hexadecimal number may be its data.
        if (has_sent && equal_ignoring_case(token.text.substr(0, 2), "0x"))
            throw cannot_follow(statement[0]);
    if (has_sent && !gap)
        gap = statement.data();
    warn(fmt::format("left out the statement with \"{}\"", excerpt(statement[0].text)));
}

void InitRecorder::warn(const std::string& text) {
    constexpr std::size_t most = 40;
    const std::string warning = code.warnings.size() < most ? where->place() + ": " + text
                                                            : "further warnings are not shown";
    if (!contains(code.warnings, warning))
        code.warnings.push_back(warning);
}

void InitRecorder::spend(std::size_t tokens, int depth) {
    // Functions that call each other can take far longer to follow than to read.
    if ((followed_tokens += tokens) > 4 * limits::table_tokens || depth > limits::nesting)
        throw Unreadable("is in code that is too long or too deeply nested to follow");
}

} // namespace panelctl
