// Finds the power-up and the power-down among the functions and tables of a file.

#include "formats/import/init_code.hpp"

#include "base/excerpt.hpp"
#include "formats/import/init_actions.hpp"
#include "formats/import/init_calls.hpp"
#include "formats/import/init_values.hpp"
#include "formats/import/text_lines.hpp"
#include "panel/panel_file.hpp"

#include <algorithm>

namespace panelctl {
namespace {

using ActionKind = InitAction::Kind;
using Runs = std::vector<const InitRun*>;

constexpr int sleep_in = 0x10;
constexpr int sleep_out = 0x11;
constexpr int display_off = 0x28;
constexpr int display_on = 0x29;

bool has_hash_comments(const SourceFile& source) {
    bool found = false;
    for_each_line(source, [&](const TextLine& line) {
        const std::string_view word = line.text.substr(0, line.text.find_first_of(" \t"));
        found = found || word == "def" || word == "import" || word == "command" ||
                line.text.starts_with("# ");
    });
    return source.name.ends_with(".py") || (found && !source.mentions({";\n", "#define"}));
}

/// "command 0x3A 0x66" or "delay 120" as a driver would write it. Other lines stay as they are.
std::string as_dbi_call(const std::string& line) {
    const Words words = words_of(line);
    // In the firmware file, command 0 with one byte is a delay. A leading zero is an error there.
    if (words.size() < 2 || line.find_first_of("(=") != line.npos ||
        (words.size() == 3 && words[1].find_first_not_of("0xX") == line.npos))
        return line;
    Strings numbers;
    for (const std::string_view word : std::span(words).subspan(1))
        numbers.emplace_back(word.size() > 1 && word[0] == '0' && to_integer(word) ? "?" : word);
    return fmt::format("{}{});", words[0] == "delay" ? "msleep(" : "mipi_dbi_command(dbi, ",
                       join(numbers));
}

/// Rewrites Python or panel-mipi-dbi text in C's syntax on the same lines.
std::string in_c_syntax(std::string_view text) {
    std::string result;
    std::vector<std::size_t> indents;
    bool in_docstring = false;
    for (const std::string_view whole : split(text, '\n')) {
        const auto quotes = std::max(split(whole, '"').size(), split(whole, '\'').size()) - 1;
        const bool has_docstring = contains_any(whole, {R"(""")", "'''"});
        const bool is_text = in_docstring || has_docstring;
        in_docstring = in_docstring != (has_docstring && quotes < 6);
        std::string line(is_text ? "" : trim(whole.substr(0, whole.find('#'))));
        for (std::size_t at = 0; (at = line.find("//", at)) != line.npos;)
            line.erase(at, at == 0 ? line.npos : 1);
        const std::size_t indent = whole.find_first_not_of(" \t");
        for (; !line.empty() && !indents.empty() && indent <= indents.back(); indents.pop_back())
            result += "} ";
        const std::string word = line.substr(0, line.find_first_of(" \t(:"));
        if (word == "command" || word == "delay")
            line = as_dbi_call(line);
        else if (word == "import" || word == "from" || word == "pass")
            line.clear();
        if (line.ends_with(':')) {
            indents.push_back(indent);
            const std::string rest = line.substr(word.size(), line.size() - word.size() - 1);
            if (word == "def")
                line = rest.substr(0, rest.rfind(')') + 1);
            else if (word == "class" || contains_any(rest, {"__main__"}))
                line.clear();
            else if (word == "if" || word == "elif")
                line = fmt::format("{}if ({})", word == "if" ? "" : "else ", rest);
            else
                line = word == "else" ? word : "while (" + rest + ")";
            line += " {";
        }
        result += line + '\n';
    }
    return result + std::string(indents.size(), '}');
}

std::ptrdiff_t count_commands(const InitRun& run, std::initializer_list<int> wanted = {}) {
    return std::count_if(run.actions.begin(), run.actions.end(), [&](const InitAction& action) {
        return action.kind == ActionKind::command &&
               (wanted.size() == 0 || std::count(wanted.begin(), wanted.end(), action.value) > 0);
    });
}

std::ptrdiff_t count_effects(const InitRun& run) {
    return std::count_if(run.actions.begin(), run.actions.end(), [](const InitAction& action) {
        return action.kind == ActionKind::command || action.kind == ActionKind::reset ||
               action.kind == ActionKind::unreadable;
    });
}

const InitAction* first_unreadable(const InitRun& run) {
    for (const InitAction& action : run.actions)
        if (action.kind == ActionKind::unreadable)
            return &action;
    return nullptr;
}

Error refusal(const InitAction& action, std::string_view cause) {
    return bad_input("{}: {}", action.where->place(), cause)
        .advise("No byte is guessed. Copy the table or the calls that apply to your panel into a "
                "file of their own, and give it to --init.");
}

bool powers_down(const InitRun& run) {
    return count_commands(run, {display_off, sleep_in}) > 0 &&
           count_commands(run, {display_on, sleep_out}) == 0 &&
           (count_commands(run) <= 2 ||
            contains_any(lower(run.name), {"sleep", "suspend", "off", "disable", "deinit"}));
}

bool is_named_init(const InitRun* run) {
    return run->name.empty() ||
           (run->name != "setup" && // In Arduino, that starts everything.
            contains_any(lower(run->name), {"init", "setup", "config", "start"}));
}

Runs outermost(const Runs& runs) {
    std::set<std::string_view> inner;
    for (const InitRun* run : runs)
        for (const std::string_view name : run->used)
            if (name != run->name)
                inner.insert(name);
    Runs outer = runs;
    std::erase_if(outer, [&](const InitRun* run) { return inner.contains(run->name); });
    return outer;
}

std::string names_of_runs(const Runs& runs) {
    Strings names;
    for (const InitRun* run : std::span(runs).first(std::min<std::size_t>(runs.size(), 12)))
        names.push_back(run->name.empty() ? "the calls outside any function" : excerpt(run->name));
    return join(names) + (runs.size() > names.size() ? " and others" : "");
}

/// The runs before and after the video signal starts, and before and after it stops. Any may be
/// null.
using Phases = std::array<const InitRun*, 4>;

Phases phases_of_driver(const Program& program, const std::vector<InitRun>& runs) {
    Phases phases{};
    constexpr std::array<std::string_view, 4> members{"prepare", "enable", "disable", "unprepare"};
    Code callbacks;
    for (const auto& [name, braces] : program.variables)
        if (!member_value(braces, "get_modes").empty() && !std::exchange(callbacks, braces).empty())
            throw bad_input("{}: the driver has more than one set of callbacks", braces[0].place());
    for (std::size_t i = 0; i < members.size(); ++i) {
        const Code named = callbacks.empty() ? Code() : member_value(callbacks, members[i]);
        for (const InitRun& run : runs)
            if (callbacks.empty() ? run.name.ends_with(fmt::format("_{}", members[i]))
                                  : !named.empty() && named.back().is(run.name))
                phases[i] = &run;
    }
    for (const InitRun& run : runs)
        for (const InitAction& action : run.actions)
            if (run.name.ends_with("_probe") && action.kind == ActionKind::command)
                throw refusal(action, "the driver sends commands when it probes");
    return phases;
}

Phases phases_by_content(const std::vector<InitRun>& runs, const std::string& file) {
    Runs ups;
    Runs downs;
    for (const InitRun& run : runs)
        if (count_commands(run) > 0)
            (powers_down(run) ? downs : ups).push_back(&run);
    Runs named;
    std::copy_if(ups.begin(), ups.end(), std::back_inserter(named), is_named_init);
    Runs chosen = outermost(named.empty() ? ups : named);
    // A longer sequence may be the one that is meant.
    for (const InitRun* run : chosen.size() == 1 && !first_unreadable(*chosen[0]) ? ups : Runs())
        if (chosen.size() == 1 && count_commands(*run) > count_commands(*chosen[0]) &&
            !run->used.contains(chosen[0]->name))
            chosen.push_back(run);
    if (chosen.size() > 1)
        throw bad_input("{}: there is more than one init sequence: {}", file, names_of_runs(chosen))
            .advise("Copy the one for your panel into a file of its own, and give it to --init.");
    downs = outermost(downs);
    return {chosen.empty() ? nullptr : chosen[0], nullptr, downs.size() == 1 ? downs[0] : nullptr};
}

void add_step(const InitAction& action, Steps& steps) {
    const auto byte = static_cast<std::uint8_t>(static_cast<int>(std::min(action.value, 255.0)));
    if (action.kind == ActionKind::command) {
        steps.push_back({.kind = Step::Kind::send, .bytes = {byte}});
    } else if (action.kind == ActionKind::data) {
        if (steps.empty() || steps.back().kind != Step::Kind::send)
            throw refusal(action, "this data does not directly follow a command");
        steps.back().bytes.push_back(byte);
    } else if (action.kind == ActionKind::reset) {
        steps.push_back({byte ? Step::Kind::high : Step::Kind::low, "reset"});
    } else if (action.kind == ActionKind::wait && action.value > 0) {
        steps.push_back(
            {.kind = Step::Kind::wait, .wait_ms = {.min = action.value}, .symbol = action.text});
    }
    if (steps.size() > limits::steps ||
        (!steps.empty() && steps.back().bytes.size() > limits::send_bytes))
        throw bad_input("{}: the code passes the limit of {} steps, or of {} bytes in a command",
                        action.where->place(), limits::steps, limits::send_bytes);
}

/// Turns the two runs of a power-up or a power-down into steps.
void add_steps(std::span<const InitRun* const> runs, std::array<Steps*, 2> lists, InitCode& code) {
    const InitAction* last_command = nullptr;
    const InitAction* skipped = nullptr; // Since the last command.
    Strings left_out;
    bool in_reset = false;
    double supplies = 0;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        if (!runs[i])
            continue;
        if (const InitAction* action = first_unreadable(*runs[i]))
            throw refusal(*action, action->text);
        for (const InitAction& action : runs[i]->actions) {
            const bool sends =
                action.kind == ActionKind::command || action.kind == ActionKind::data;
            if (sends && skipped)
                throw refusal(*skipped, skipped->text + ", between two commands");
            if (sends && in_reset)
                throw refusal(action, "this is sent while reset is low, so the pin's level or "
                                      "its polarity was misread");
            if (const auto objection = delay_bounds.objection(action.value))
                throw refusal(action, "the delay: " + *objection);
            if (action.kind == ActionKind::skipped && last_command && !skipped)
                skipped = &action;
            if (action.kind == ActionKind::skipped && left_out.size() < 20)
                left_out.push_back(
                    fmt::format("{} ({})", action.where->line, excerpt(action.where->text)));
            if (action.kind == ActionKind::warning && code.warnings.size() < 40)
                code.warnings.push_back(fmt::format("{}: {}", action.where->place(), action.text));
            supplies += action.kind == ActionKind::supply ? action.value : 0;
            in_reset = action.kind == ActionKind::reset ? action.value == 0 : in_reset;
            last_command = sends ? &action : last_command;
            code.select_each_word = code.select_each_word || action.own_select;
            add_step(action, *lists.at(i));
        }
    }
    if (!left_out.empty())
        code.warnings.push_back(fmt::format("{}: left out the statements on these lines, before or "
                                            "after the commands: {}",
                                            code.file, join(left_out)));
    if (supplies > 1 && lists[0] == &code.before_signal)
        code.warnings.push_back(code.file + ": the driver's supplies all became the one step vdd");
}

void require_display_left_on(const InitCode& code) {
    bool is_off = false;
    for (const Steps* steps : {&code.before_signal, &code.after_signal})
        for (const Step& step : *steps)
            if (step.bytes == Payload{display_off} || step.bytes == Payload{sleep_in})
                is_off = true;
            else if (!step.bytes.empty() &&
                     (step.bytes[0] == display_on || step.bytes[0] == sleep_out))
                is_off = false;
    if (is_off)
        throw bad_input("{}: the init sequence ends by switching the display off", code.file)
            .advise("Put the power-down commands into a function of their own, such as lcd_off.");
}

std::optional<InitCode> read_program(const SourceFile& source, const Program& program,
                                     const std::vector<InitRun>& runs) {
    const Phases phases = source.mentions({"struct drm_panel"})
                              ? phases_of_driver(program, runs)
                              : phases_by_content(runs, source.name);
    InitCode code{.file = source.name};
    add_steps(std::span(phases).first(2), {&code.before_signal, &code.after_signal}, code);
    if (std::none_of(phases.begin(), phases.begin() + 2,
                     [](const InitRun* run) { return run && count_commands(*run) > 0; })) {
        for (const InitRun& run : runs)
            if (const InitAction* action = first_unreadable(run); action && !run.name.empty())
                throw refusal(*action, action->text);
        return std::nullopt;
    }
    add_steps(std::span(phases).last(2), {&code.before_signal_off, &code.after_signal_off}, code);
    require_display_left_on(code);

    Runs others;
    for (const InitRun& run : runs) {
        const auto uses = [&](const InitRun* phase) {
            return phase && (phase == &run || phase->used.contains(run.name));
        };
        const bool acts =
            count_effects(run) > 0 && (count_commands(run) > 0 || !first_unreadable(run) ||
                                       (is_named_init(&run) && !run.name.empty()));
        const bool only_calls = phases[0] && run.used.contains(phases[0]->name) &&
                                count_effects(run) == count_effects(*phases[0]);
        if (acts && !only_calls && std::none_of(phases.begin(), phases.end(), uses))
            others.push_back(&run);
    }
    if (!others.empty())
        code.warnings.push_back(fmt::format("{}: not imported, although they may send commands or "
                                            "drive reset: {}",
                                            source.name, names_of_runs(outermost(others))));
    return code;
}

} // namespace

void refuse_library_init_code(const SourceFile& source) {
    const char* library = source.mentions({"write_command_8", "write_c8_"})        ? "Arduino_GFX"
                          : source.mentions({"b\"\\x", "b'\\x"})                   ? "CircuitPython"
                          : source.mentions({" init_sequence:\n", "- platform: "}) ? "ESPHome"
                                                                                   : nullptr;
    if (library)
        throw bad_input("{}: this looks like init code for {}, which import does not read",
                        source.name, library)
            .advise("Write each command as a line such as \"command 0x3A 0x66\", with those that "
                    "the library adds: see man panelctl-formats.");
}

std::optional<InitCode> read_init_code(const SourceFile& source, const IncludeReader& includes,
                                       const Strings& panel_names) {
    refuse_library_init_code(source);
    const SourceFile text{source.name,
                          has_hash_comments(source) ? in_c_syntax(source.text) : source.text};
    Preprocessor tokens(text, [&](const Include& include) {
        return include.name.find('/') == std::string::npos ? includes(include) : SourceFile{};
    });
    tokens.insert({source.name, init_code_macros()});
    UndecidedLines undecided;
    tokens.on_undecided = [&](const Token& token, std::string_view macro) {
        if (undecided.size() < limits::table_tokens &&
            (token.kind == Token::Kind::number ||
             (token.kind == Token::Kind::word && may_send(kind_of_call(token.text)))))
            undecided.try_emplace({token.file, token.line}, macro);
    };
    const Program program(tokens);
    auto code = read_program(source, program, run_init_code(program, undecided, panel_names));
    if (!code && !undecided.empty())
        throw bad_input("{}: {}", source.name, describe_undecided(*undecided.begin()));
    return code;
}

} // namespace panelctl
