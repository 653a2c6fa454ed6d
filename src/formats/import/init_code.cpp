// Finds the power-up and the power-down among the functions and tables of a file.

#include "formats/import/header_macros.hpp"
#include "formats/import/init_reader.hpp"

namespace panelctl {
namespace {

using NameSet = std::set<std::string_view>;

/// The functions or tables to run for prepare, enable, disable and unprepare. Any may be empty.
using Phases = std::array<std::string_view, 4>;

/// `names` without those that any of `users` leads to.
NameSet unused_by(const InitProgram& program, NameSet names, const NameSet& users) {
    for (const std::string_view user : users)
        if (program.functions.contains(user))
            for (const std::string_view used : program.names_used_by(program.functions.at(user)))
                if (used != user)
                    names.erase(used);
    return names;
}

Phases phases_by_name(const InitProgram& program, const NameSet& senders, const std::string& file) {
    NameSet inits;
    NameSet ups;
    NameSet downs;
    for (const std::string_view name : senders) {
        const std::string words = words_in_name(name);
        const bool is_down =
            contains_any(words, {"sleep", "suspend", "off_", "disable", "deinit", "standby"}) &&
            !contains_any(words, {"out_", "_exit_", "_on_"});
        (is_down ? downs : ups).insert(name);
        // In Arduino, setup() starts everything.
        if (!is_down && name != "setup" &&
            (name == Program::outside ||
             contains_any(words, {"init", "setup", "config", "start", "begin"})))
            inits.insert(name);
    }
    ups = inits.empty() ? unused_by(program, ups, ups) : unused_by(program, inits, inits);
    downs = unused_by(program, downs, downs);
    if (ups.size() > 1)
        throw bad_input("{}: there is more than one init sequence: {}", file,
                        join(first_few({ups.begin(), ups.end()})))
            .advise("Copy the one for your panel into a file of its own, and give it to --init.");
    return {ups.empty() ? "" : *ups.begin(), "", downs.size() == 1 ? *downs.begin() : ""};
}

Phases phases_of_driver(InitProgram& program, const Strings& panel_names) {
    const Code code = program.tokens;
    for (std::size_t at = 3; at < code.size(); ++at)
        if (code[at].text.ends_with("_get_match_data") && code[at - 1].is("="))
            program.pointer = code[at - 2].text;
        else if (code[at - 3].is("data") && contains(panel_names, code[at].text))
            program.descriptor = code.subspan(at - 1, 2);
    Code callbacks;
    for (const auto& [name, braces] : program.variables)
        if (!member_value(braces, "get_modes").empty() && !std::exchange(callbacks, braces).empty())
            throw bad_input("{}: the driver has more than one drm_panel_funcs", braces[0].place());
    const Strings members{"prepare", "enable", "disable", "unprepare"};
    Phases phases;
    for (const auto& [name, body] : program.functions) {
        if (name.ends_with("_probe") && program.sends(body))
            throw bad_input("{}: import cannot read what the probe function sends",
                            body[0].place());
        for (std::size_t i = 0; i < members.size(); ++i) {
            const Code named = callbacks.empty() ? Code() : member_value(callbacks, members[i]);
            if (callbacks.empty() ? name.ends_with('_' + members[i])
                                  : named.size() == 1 && named[0].is(name))
                phases.at(i) = name;
        }
    }
    return phases;
}

/// Whether sleep in (10) or display off (28) comes after any sleep out (11) and display on (29).
bool leaves_panel_off(const Steps& steps) {
    const auto last = std::find_if(steps.rbegin(), steps.rend(), [](const Step& step) {
        return contains({"10", "11", "28", "29"}, hex_bytes(step.bytes).substr(0, 2));
    });
    return last != steps.rend() && contains({"10", "28", "10 00", "28 00"}, hex_bytes(last->bytes));
}

/// Runs two phases, and tells whether they send a command.
bool run_phases(const InitProgram& program, std::span<const std::string_view> names,
                std::array<Steps*, 2> lists, InitCode& code) {
    InitRecorder out{code};
    try {
        for (std::size_t i = 0; i < lists.size(); ++i)
            if (out.steps = lists.at(i); !names[i].empty())
                run_init_code(program, names[i], out);
    } catch (const Unreadable& error) {
        throw bad_input("{}: this line {}", out.where->place(), error.what())
            .advise("Copy the table or the calls that apply to your panel into a file of their "
                    "own, and give that to --init.");
    }
    return out.has_sent;
}

} // namespace

NameSet InitProgram::names_used_by(Code code, bool through_functions) const {
    NameSet names;
    for (std::vector open{code}; !open.empty();) {
        code = open.back();
        open.pop_back();
        spend(code, 0);
        for (std::size_t at = 0; at < code.size(); ++at) {
            const std::string_view name = code[at].text;
            if (tables.contains(name) &&
                (at < 2 || !contains({"sizeof", "ARRAY_SIZE"}, code[at - 2].text)))
                names.insert(name);
            else if (is_call_at(code, at) && names.insert(name).second && through_functions &&
                     functions.contains(name) && kind_of_call(name) >= CallKind::raw_write)
                open.push_back(functions.at(name));
        }
    }
    return names;
}

bool InitProgram::sends(Code code, bool raw_writes_too) const {
    const NameSet used = names_used_by(code);
    return std::ranges::any_of(used, [&](std::string_view name) {
        return tables.contains(name) || may_send(name, raw_writes_too);
    });
}

std::optional<InitCode> read_init_code(const SourceFile& source, const IncludeReader& includes,
                                       const Strings& panel_names) {
    refuse_library_init_code(source);
    const SourceFile text = in_c_syntax({source.name, without_colours(source.text)});
    Preprocessor tokens(text, own_headers(includes));
    tokens.insert({source.name, init_code_macros()});
    InitProgram program(tokens, [](const Token& token) {
        return token.kind == Token::Kind::number || may_send(token.text);
    });
    for (const auto& [name, braces] : program.variables)
        if (is_init_table(braces))
            program.tables.insert(name);
    NameSet senders = program.tables;
    for (const auto& [name, body] : program.functions)
        if (kind_of_call(name) >= CallKind::raw_write && program.sends(body, false))
            senders.insert(name);
    const bool is_driver = source.mentions({"struct drm_panel"});
    Phases phases = is_driver ? phases_of_driver(program, panel_names)
                              : phases_by_name(program, senders, source.name);

    InitCode code{.file = source.name};
    if (!run_phases(program, phases, {&code.prepare, &code.enable}, code)) {
        program.definition(Program::outside); // An #if may hide the commands.
        return std::nullopt;
    }
    if (!is_driver && leaves_panel_off(code.prepare))
        throw bad_input("{}: the init sequence ends by switching the display off", source.name)
            .advise("Put the power-down commands into a function of their own, such as lcd_off.");
    run_phases(program, std::span(phases).last(2), {&code.disable, &code.unprepare}, code);
    if (!is_driver && !leaves_panel_off(code.disable)) { // It switches something else off.
        code.disable.clear();
        phases[2] = {};
    }

    for (const auto& [name, body] : program.functions)
        if (contains_any(words_in_name(name), {"_reset_", "_rst_"}))
            senders.insert(name);
    for (const std::string_view phase : phases)
        senders.erase(phase);
    senders = unused_by(program, senders, {phases.begin(), phases.end()});
    const std::string unused = join(first_few({senders.begin(), senders.end()}));
    if (is_driver && has_part(unused, "_init")) // It may be called through a pointer.
        throw bad_input("{}: import cannot tell when the driver calls {}", source.name, unused);
    if (!unused.empty())
        code.warnings.push_back(source.name +
                                ": these functions or tables were not imported: " + unused);
    return code;
}

} // namespace panelctl
