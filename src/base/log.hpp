#pragma once

#include <fmt/core.h>

#include <string_view>
#include <utility>

namespace panelctl {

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
