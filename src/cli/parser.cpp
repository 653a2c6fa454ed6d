#include "cli/command.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace panelctl {
namespace {

void print_overview(const std::vector<CommandGroup>& groups) {
    fmt::print("Brings up an LCD panel from its datasheet.\n"
               "Usage: panelctl COMMAND [OPTIONS]\n");
    for (const CommandGroup& group : groups) {
        fmt::print("\n{}:\n", group.heading);
        for (const Command& command : group.commands)
            fmt::print("  {:<11}{}\n", command.name, command.summary);
    }
    fmt::print("\nSee panelctl COMMAND --help, or man panelctl.\n");
}

const Command& find_command(const std::vector<CommandGroup>& groups, const std::string& name) {
    Strings names;
    for (const CommandGroup& group : groups) {
        if (const Command* command = find_by(group.commands, &Command::name, name))
            return *command;
        append(names, names_in(group.commands));
    }
    throw bad_input("unknown command \"{}\". {}", name, suggest(name, names));
}

/// The name that Arguments knows an option by.
std::string key_of(std::string_view name) {
    if (name.starts_with('['))
        return std::string(name.substr(1, name.size() - 2));
    return std::string(split(name.substr(0, name.find("...")), ',').back());
}

void add_option(CLI::App& app, const Option& option, Arguments& arguments) {
    const std::string key = key_of(option.name);
    const CLI::callback_t store = [&arguments, key](const CLI::results_t& values) {
        arguments.set(key, join(values, " "));
        return true;
    };
    const std::string help = option.help;
    if (std::string_view(option.name).ends_with("..."))
        app.add_option(key, store, help)->required()->expected(1, -1)->allow_extra_args();
    else if (option.name[0] != '-')
        app.add_option(key, store, help)->required(option.name[0] != '[');
    else if (option.value)
        app.add_option(option.name, store, help)->type_name(option.value)->take_last();
    else
        app.add_flag_callback(
               option.name, [&arguments, key] { arguments.set(key, ""); }, help)
            ->disable_flag_override();
}

Error unexpected(const Command& command, const std::string& word) {
    if (!word.starts_with("--"))
        return bad_input("{}: unexpected \"{}\". See panelctl {} --help.", command.name, word,
                         command.name);
    Strings flags{"--json"};
    for (const Option& option : command.options)
        if (option.name[0] == '-')
            flags.push_back(key_of(option.name));
    return bad_input("{}: unknown option {}. {}", command.name, word, suggest(word, flags));
}

} // namespace

const Command* parse_command_line(const std::vector<CommandGroup>& groups, Strings words,
                                  Arguments& arguments) {
    if (words.size() >= 2 && words[0] == "--json")
        std::swap(words[0], words[1]);
    if (words.size() >= 2 && words[0] == "help")
        words = {words[1], "--help"};
    if (words.empty())
        throw bad_input("no command given. See panelctl --help.");
    if (contains({"--help", "-h", "help"}, words[0])) {
        print_overview(groups);
        return nullptr;
    }
    if (words[0] == "--version") {
        fmt::print("panelctl {}\n", PANELCTL_VERSION);
        return nullptr;
    }

    // Only the chosen command's parser is built: a script that dims starts us many times a second.
    const Command& command = find_command(groups, words[0]);
    CLI::App app(command.summary, fmt::format("panelctl {}", command.name));
    app.allow_extras();
    for (const Option& option :
         concat({command.options, {{"--json", nullptr, "Print JSON instead of text"}}}))
        add_option(app, option, arguments);

    try {
        app.parse(std::vector(words.rbegin(), words.rend() - 1));
    } catch (const CLI::CallForHelp&) {
        fmt::print("{}", app.help());
        return nullptr;
    } catch (const CLI::ParseError& error) {
        throw bad_input("{}: {}. See panelctl {} --help.", command.name, error.what(),
                        command.name);
    }
    for (const std::string& word : app.remaining())
        if (word != "--")
            throw unexpected(command, word);
    return &command;
}

} // namespace panelctl
