// Finds the power-up and the power-down among the functions and tables of a file.

#include "base/excerpt.hpp"
#include "formats/import/header_macros.hpp"
#include "formats/import/init_reader.hpp"
#include "formats/import/source_timing.hpp"

namespace panelctl {
namespace {

using NameGraph = std::multimap<std::string_view, std::string_view>;

/// The functions or tables to run for prepare, enable, disable and unprepare.
using Phases = std::array<std::optional<std::string_view>, 4>;

/// `names`, and all to which the graph leads from them.
NameSet reached_from(NameSet names, const NameGraph& graph) {
    std::vector open(names.begin(), names.end());
    for (std::size_t i = 0; i < open.size(); ++i)
        for (auto [edge, last] = graph.equal_range(open[i]); edge != last; ++edge)
            if (names.insert(edge->second).second)
                open.push_back(edge->second);
    return names;
}

std::string listed_names(const NameSet& names) {
    Strings shown;
    for (const std::string_view name : names)
        shown.push_back(name.empty() ? "the calls outside any function" : excerpt(name));
    return first_few(shown);
}

/// Who uses whom. The empty name stands for the statements outside any function.
struct CallGraph {
    NameGraph callees;
    NameSet senders; ///< The tables, and the functions that lead to one or to a command call.

    explicit CallGraph(InitProgram& program) {
        for (const auto& [name, braces] : program.variables)
            if (is_init_table(braces))
                program.tables.insert(name);
        senders = program.writers = program.tables;
        NameGraph callers;
        for (const auto& [name, function] : program.functions) {
            const Code body = kind_of_call(name) < CallKind::raw_write ? Code() : function.body;
            for (std::size_t at = 0; at < body.size(); ++at) {
                const std::string_view used = body[at].text;
                if (is_call_at(body, at) && may_send(kind_of_call(used)))
                    (sends_bytes(kind_of_call(used)) ? senders : program.writers).insert(name);
                if (used != name && (is_call_at(body, at) || program.tables.contains(used))) {
                    callees.emplace(name, used);
                    callers.emplace(used, name);
                }
            }
        }
        senders = reached_from(senders, callers);
        program.writers = reached_from(program.writers, callers);
        program.writers.insert(senders.begin(), senders.end());
        const Code outside = program.outside; // A word before a call makes it a prototype.
        for (std::size_t at = 0; at + 3 < outside.size(); ++at)
            if (is_call_at(outside, at) && sends_bytes(kind_of_call(outside[at].text)) &&
                (at == 0 || outside[at - 1].kind != Token::Kind::word ||
                 outside[at - 1].line != outside[at].line ||
                 outside[at + 2].kind == Token::Kind::number) &&
                senders.insert("").second)
                for (const Token& token : outside)
                    callees.emplace("", token.text);
    }

    /// Those of `names` that no other of them leads to.
    NameSet outermost(NameSet names) const {
        NameSet inner;
        for (const auto& [caller, callee] : callees)
            if (names.contains(caller))
                inner.insert(callee);
        for (const std::string_view name : reached_from(inner, callees))
            names.erase(name);
        return names;
    }
};

Phases phases_by_name(const CallGraph& graph, const std::string& file) {
    NameSet inits;
    NameSet ups;
    NameSet downs;
    for (const std::string_view name : graph.senders) {
        const std::string words = words_in_name(name);
        const bool is_down =
            contains_any(words, {"sleep", "suspend", "off_", "disable", "deinit", "standby"}) &&
            !contains_any(words, {"out_", "_exit_", "_on_"});
        (is_down ? downs : ups).insert(name);
        // In Arduino, setup() starts everything.
        if (!is_down && name != "setup" &&
            (name.empty() || contains_any(words, {"init", "setup", "config", "start", "begin"})))
            inits.insert(name);
    }
    ups = graph.outermost(inits.empty() ? ups : inits);
    downs = graph.outermost(downs);
    if (ups.size() > 1)
        throw bad_input("{}: there is more than one init sequence: {}", file, listed_names(ups))
            .advise("Copy the one for your panel into a file of its own, and give it to --init.");
    const auto only = [](const NameSet& names) {
        return names.size() == 1 ? std::optional(*names.begin()) : std::nullopt;
    };
    return {only(ups), {}, only(downs)};
}

Phases phases_of_driver(InitProgram& program, const Strings& panel_names) {
    const Code code = program.tokens;
    for (std::size_t at = 3; at < code.size(); ++at)
        if (code[at].text.ends_with("_get_match_data") && code[at - 1].is("="))
            program.descriptor_pointer = code[at - 2].text;
        else if (code[at - 3].is("data") && contains(panel_names, code[at].text))
            program.descriptor = code.subspan(at - 1, 2);
    Code callbacks;
    for (const auto& [name, braces] : program.variables)
        if (!member_value(braces, "get_modes").empty() && !std::exchange(callbacks, braces).empty())
            throw bad_input("{}: the driver has more than one drm_panel_funcs", braces[0].place());
    Phases phases;
    for (std::size_t i = 0;
         const std::string member : {"prepare", "enable", "disable", "unprepare"}) {
        const Code named = callbacks.empty() ? Code() : member_value(callbacks, member);
        for (const auto& [name, function] : program.functions)
            if (name.ends_with("_probe") && program.writers.contains(name))
                throw bad_input("{}: {} sends to the panel, and import reads only the callbacks in "
                                "drm_panel_funcs",
                                function.body[0].place(), excerpt(name));
            else if (callbacks.empty() ? name.ends_with('_' + member)
                                       : !named.empty() && named.back().is(name))
                phases.at(i) = name;
        ++i;
    }
    return phases;
}

/// Whether the last of the commands for sleep and for the display switches the panel off.
bool leaves_panel_off(std::initializer_list<const Steps*> phases) {
    bool is_off = false;
    for (const Steps* steps : phases)
        for (const Step& step : *steps)
            if (const int command = step.bytes.empty() ? 0 : step.bytes[0];
                command == 0x11 || command == 0x29)
                is_off = false;
            else if (step.bytes == Payload{0x10} || step.bytes == Payload{0x28})
                is_off = true;
    return is_off;
}

/// Runs two phases, and tells whether they send a command.
bool run_phases(const InitProgram& program, std::span<const Phases::value_type> names,
                std::array<Steps*, 2> lists, InitCode& code) {
    InitRecorder out{code};
    try {
        for (std::size_t i = 0; i < lists.size(); ++i)
            if (out.steps = lists.at(i); const auto name = names[i])
                run_init_code(program, *name, out);
    } catch (const Unreadable& error) {
        throw bad_input("{}: this line {}", out.where->place(), error.what())
            .advise("Copy the table or the calls that apply to your panel into a file of their "
                    "own, and give that to --init.");
    }
    return out.has_sent;
}

} // namespace

Error undecided_line(const UndecidedLines::value_type& line) {
    return bad_input("{}:{}: this line depends on {}, which the file does not define",
                     line.first.first->name, line.first.second, excerpt(line.second))
        .advise("Put \"#define {0} 1\" or \"#undef {0}\" at its top.", excerpt(line.second));
}

void refuse_library_init_code(const SourceFile& source) {
    const char* library = source.mentions({"write_command_8,", "write_c8_"})       ? "Arduino_GFX"
                          : source.mentions({"b\"\\x", "b'\\x"})                   ? "CircuitPython"
                          : source.mentions({" init_sequence:\n", "- platform: "}) ? "ESPHome"
                                                                                   : nullptr;
    if (library)
        throw bad_input("{}: this looks like init code for {}, which import does not read",
                        source.name, library)
            .advise("Write each command as a line such as \"command 0x3A 0x66\", including those "
                    "that the library adds: see man panelctl-formats.");
}

std::optional<InitCode> read_init_code(const SourceFile& source, const IncludeReader& includes,
                                       const Strings& panel_names) {
    refuse_library_init_code(source);
    const SourceFile text = in_c_syntax(source);
    Preprocessor tokens(text, own_headers(includes));
    tokens.insert({source.name, init_code_macros()});
    UndecidedLines undecided;
    tokens.on_undecided = [&](const Token& token, std::string_view macro) {
        if (undecided.size() < limits::table_tokens && !token.ends() &&
            (token.kind == Token::Kind::number || may_send(kind_of_call(token.text))))
            undecided.try_emplace({token.file, token.line}, macro);
    };
    InitProgram program(tokens);
    program.undecided = std::move(undecided);
    const CallGraph graph(program);
    const bool is_driver = source.mentions({"struct drm_panel"});
    Phases phases =
        is_driver ? phases_of_driver(program, panel_names) : phases_by_name(graph, source.name);

    InitCode code{.file = source.name};
    if (!run_phases(program, phases, {&code.prepare, &code.enable}, code)) {
        if (!program.undecided.empty())
            throw undecided_line(*program.undecided.begin());
        return std::nullopt;
    }
    if (leaves_panel_off({&code.prepare, &code.enable}))
        throw bad_input("{}: the init sequence ends by switching the display off", source.name)
            .advise("Put the power-down commands into a function of their own, such as lcd_off.");
    run_phases(program, std::span(phases).last(2), {&code.disable, &code.unprepare}, code);
    if (!is_driver && !leaves_panel_off({&code.disable})) { // It switches something else off.
        code.disable.clear();
        phases[2].reset();
    }

    NameSet unused = graph.senders;
    for (const auto& [name, function] : program.functions)
        if (contains_any(words_in_name(name), {"_reset_", "_rst_"}))
            unused.insert(name);
    for (const auto& phase : phases)
        for (const std::string_view name :
             phase ? reached_from({*phase}, graph.callees) : NameSet())
            unused.erase(name);
    if (!unused.empty())
        code.warnings.push_back(fmt::format("{}: not imported, although they may send commands or "
                                            "drive reset: {}",
                                            source.name, listed_names(unused)));
    return code;
}

} // namespace panelctl
