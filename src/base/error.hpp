#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace panelctl {

/// The process's exit status. Scripts rely on these numbers.
enum class Exit { ok = 0, failure = 1, bad_input = 2, outside_datasheet = 3 };

/// What went wrong, worded for the user. what() is the cause and then the advice.
class Error : public std::runtime_error {
public:
    Error(Exit exit, const std::string& cause, const std::string& advice = "")
        : std::runtime_error(advice.empty() ? cause : cause + ". " + advice), exit_(exit),
          cause_size_(cause.size()) {}

    Exit exit() const { return exit_; }
    std::string cause() const { return {what(), std::min(cause_size_, std::strlen(what()))}; }

    /// The next step, in whole sentences. May be empty.
    std::string advice() const {
        const char* rest = what() + cause().size();
        return *rest ? rest + 2 : "";
    }

    /// This error with its next step.
    template <class... Args>
    [[nodiscard]] Error advise(fmt::format_string<Args...> format, Args&&... args) const {
        return {exit_, cause(), fmt::format(format, std::forward<Args>(args)...)};
    }

private:
    Exit exit_;
    std::size_t cause_size_; ///< Not two strings, since copying an exception must not throw.
};

/// The system or the hardware failed.
template <class... Args>
Error failure(fmt::format_string<Args...> format, Args&&... args) {
    return {Exit::failure, fmt::format(format, std::forward<Args>(args)...)};
}

/// A failure whose cause is an errno value.
template <class... Args>
Error os_failure(int code, fmt::format_string<Args...> format, Args&&... args) {
    return failure("{}: {}", fmt::format(format, std::forward<Args>(args)...), std::strerror(code));
}

/// A bad command line or file.
template <class... Args>
Error bad_input(fmt::format_string<Args...> format, Args&&... args) {
    return {Exit::bad_input, fmt::format(format, std::forward<Args>(args)...)};
}

/// A request that the datasheet forbids.
template <class... Args>
Error outside_datasheet(fmt::format_string<Args...> format, Args&&... args) {
    return {Exit::outside_datasheet, fmt::format(format, std::forward<Args>(args)...)};
}

/// Throws all of `errors` as one, with the exit status of the first. Returns if there are none.
inline void throw_if_any(const std::vector<Error>& errors) {
    if (errors.empty())
        return;
    if (errors.size() == 1)
        throw Error(errors.front());
    std::string text;
    for (const Error& error : errors)
        text.append(text.empty() ? "" : "\nand: ").append(error.what());
    throw Error(errors.front().exit(), text);
}

enum class Severity { error, warning, note };

/// Writes one message to standard error. Never fails: a closed terminal must not stop a sequence.
void log(Severity severity, std::string_view message);

template <class... Args>
void note(fmt::format_string<Args...> format, Args&&... args) {
    log(Severity::note, fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
void warn(fmt::format_string<Args...> format, Args&&... args) {
    log(Severity::warning, fmt::format(format, std::forward<Args>(args)...));
}

} // namespace panelctl
