#pragma once

#include "base/c/program.hpp"
#include "base/error.hpp"
#include "formats/import/init_code.hpp"

/// What the files that read init code share.
namespace panelctl {

/// A call of a kind before raw_write is not followed into its function.
enum class CallKind {
    command,           ///< Sends one command byte.
    data,              ///< Sends one data byte.
    command_with_data, ///< Takes a device, a command and its data bytes.
    delay,
    supply,
    read_id,
    raw_write, ///< May send something, but its name does not say what.
    harmless,
    unknown,
};
constexpr bool sends_bytes(CallKind kind) {
    return kind <= CallKind::command_with_data;
}
constexpr bool may_send(CallKind kind) {
    return sends_bytes(kind) || kind == CallKind::raw_write;
}
enum class PanelPin { none, reset, chip_select };

CallKind kind_of_call(std::string_view name);
std::optional<double> delay_unit_ms(std::string_view name); ///< If the name says it.
std::string words_in_name(std::string_view name);           ///< "SPI_csLow" gives "_spi_cs_low_".
std::string words_in_code(Code code); ///< Includes the macros that the code came from.
PanelPin pin_named_in(Code code);
std::optional<bool> level_set_by(const Call& call, std::optional<std::int64_t> last_argument);

using NameSet = std::set<std::string_view>;

/// By file and line: the undefined macro on which an #if makes that line depend.
using UndecidedLines = std::map<std::pair<const SourceFile*, int>, std::string_view>;
Error undecided_line(const UndecidedLines::value_type& line);

struct InitProgram : Program {
    using Program::Program;
    UndecidedLines undecided;
    NameSet tables;
    NameSet writers;                     ///< The tables, and the functions that may send something.
    Code descriptor;                     ///< What a driver's match table gives for this panel.
    std::string_view descriptor_pointer; ///< The name under which the driver holds that.
};

/// Why a line cannot be imported, worded to follow "this line".
struct Unreadable : std::runtime_error {
    template <class... Args>
    explicit Unreadable(fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};
Unreadable cannot_follow(const Token& start);

/// Collects the steps of a power-up or a power-down. Its functions throw Unreadable.
struct InitRecorder {
    InitCode& code;
    Steps* steps = nullptr;
    const Token* where = nullptr; ///< On the line that is being read.
    const Token* gap = nullptr;   ///< The first statement that was left out after a command.
    bool has_sent = false;
    bool in_reset = false;
    std::size_t followed_tokens = 0;

    void add(Step step);
    void send(std::int64_t byte, bool is_command);
    void wait(double milliseconds, std::string assumption = "");
    bool set_pin(Code names, bool high); ///< False unless it is reset or chip select.
    void leave_out(Code statement);
    void warn(const std::string& text);
    void spend(std::size_t tokens, int depth);
};

SourceFile in_c_syntax(const SourceFile& source);
std::int64_t constant(Code code);
bool is_init_table(Code braces);

/// `loop_ms` is the constant delay in the loop that sends the table, if there is one.
void read_init_table(Code braces, std::optional<double> loop_ms, InitRecorder& out);

/// `name` is a function or a table. An empty one means the statements outside any function.
void run_init_code(const InitProgram& program, std::string_view name, InitRecorder& out);

} // namespace panelctl
