#include "formats/import/step_list.hpp"

namespace panelctl {

void StepList::add(const Step& step, const std::string& assumption) {
    constexpr std::array verbs{"on", "off", "high", "low", "send", "wait_ms"};
    const Range& delay = step.wait_ms;
    std::string value = toml_string(step.bytes.empty() ? step.name : hex_bytes(step.bytes));
    if (step.wait_frames > 0)
        value = std::to_string(step.wait_frames);
    else if (delay == Range{.min = 0})
        return;
    else if (step.kind == Step::Kind::wait)
        value = delay.max ? delay.to_toml() : format_number(delay.min.value_or(0));
    lines.push_back(fmt::format(
        "{{ {} = {}{} }},{}",
        step.wait_frames > 0 ? "wait_frames" : verbs.at(static_cast<std::size_t>(step.kind)), value,
        step.symbol.empty() ? "" : ", symbol = " + toml_string(step.symbol),
        assumption.empty() ? "" : "  # assumed: " + assumption));
    ++steps;
    assumed = assumed || !assumption.empty();
}

void StepList::wait(double milliseconds, const std::string& assumption) {
    add({.kind = Step::Kind::wait, .wait_ms = {.min = milliseconds}}, assumption);
}

std::string sequence_table(const StepList& up, const StepList& down) {
    std::string text = fmt::format("\n[sequence]\nup = [\n  {}\n]\ndown = [\n  {}\n]\n",
                                   join(up.lines, "\n  "), join(down.lines, "\n  "));
    Strings assumed{up.assumed ? "\"up\"" : "", down.assumed ? "\"down\"" : ""};
    std::erase(assumed, "");
    return assumed.empty() ? text : text + fmt::format("assumed = [{}]\n", join(assumed));
}

} // namespace panelctl
