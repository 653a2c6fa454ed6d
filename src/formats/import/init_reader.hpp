#pragma once

#include "base/c/program.hpp"
#include "formats/import/import.hpp"
#include "panel/panel_file.hpp"

/// What the files that read init code share.
namespace panelctl {

/// A call of a kind before raw_write is not followed into its function. A raw_write may send
/// something, but its name does not say what.
enum class CallKind { command, data, dbi_command, delay, supply, read_id, raw_write, log, unknown };
enum class PanelPin { none, reset, chip_select };

CallKind kind_of_call(std::string_view name);
bool may_send(std::string_view function, bool raw_writes_too = true);
std::optional<double> delay_unit_ms(std::string_view function); ///< If the name says it.
std::string words_in_name(std::string_view name); ///< "SPI_csLow" gives "_spi_cs_low_".
std::string words_in_code(Code code);             ///< Includes the macros that it came from.
PanelPin pin_named_in(Code code);
std::optional<bool> level_set_by(const Call& call, std::optional<std::int64_t> last_argument);

struct InitProgram : Program {
    using Program::Program;
    std::set<std::string_view> tables;
    Code descriptor;          ///< What a driver's match table gives for this panel.
    std::string_view pointer; ///< The name under which the driver holds that.

    /// The functions and tables that `code` uses, itself or through other functions.
    std::set<std::string_view> names_used_by(Code code, bool through_functions = true) const;
    bool sends(Code code, bool raw_writes_too = true) const;
};

/// Why a line cannot be imported, worded to follow "this line".
struct Unreadable : std::runtime_error {
    template <class... Args>
    explicit Unreadable(fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// Collects the steps of a power-up or a power-down. Its functions throw Unreadable.
struct InitRecorder {
    InitCode& code;
    Steps* steps = nullptr;
    const Token* where = nullptr; ///< On the line that is being read.
    const Token* gap = nullptr;   ///< The first statement that was left out after a command.
    bool has_sent = false;
    bool in_reset = false;

    void send(std::int64_t byte, bool is_command);
    void wait(double milliseconds, const std::string& assumption = "") const;
    void warn(const std::string& text);
};

SourceFile in_c_syntax(const SourceFile& source);
std::int64_t constant(Code code);
bool is_init_table(Code braces);

/// `loop_ms` is the constant delay in the loop that sends the table, if there is one.
void read_init_table(Code braces, std::optional<double> loop_ms, InitRecorder& out);

void run_init_code(const InitProgram& program, std::string_view name, InitRecorder& out);

} // namespace panelctl
