#pragma once

#include <fmt/core.h>

#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>

namespace panelctl {

/// The process's exit status. Scripts rely on these numbers.
enum class Exit { ok = 0, failure = 1, bad_input = 2, outside_datasheet = 3 };

/// What went wrong, worded for the user: the thing, the cause and the next step.
class Error : public std::runtime_error {
public:
    Error(Exit exit, const std::string& message) : std::runtime_error(message), exit_(exit) {}
    Exit exit() const { return exit_; }

private:
    Exit exit_;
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

} // namespace panelctl
