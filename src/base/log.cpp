#include "base/error.hpp"

#include "base/strings.hpp"

#include <cstdio>

namespace panelctl {

void log(Severity severity, std::string_view message) {
    const char* label = severity == Severity::error     ? "error: "
                        : severity == Severity::warning ? "warning: "
                                                        : "";
    std::fputs(fmt::format("panelctl: {}{}\n", label, printable(message)).c_str(), stderr);
}

} // namespace panelctl
