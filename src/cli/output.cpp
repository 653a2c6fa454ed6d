#include "cli/output.hpp"

#include "base/log.hpp"
#include "panel/check.hpp"

#include <nlohmann/json.hpp>

#include <cerrno>
#include <cstdio>

namespace panelctl {

void print_json(const Json& value) {
    std::puts(value.dump(2, ' ', false, Json::error_handler_t::replace).c_str());
}

void print_table(const std::vector<Strings>& rows, std::string_view indent) {
    std::vector<std::size_t> widths;
    for (const Strings& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i + 1 < row.size(); ++i)
            widths[i] = std::max(widths[i], row[i].size());
    }
    for (const Strings& row : rows) {
        std::string line(indent);
        for (std::size_t i = 0; i < row.size(); ++i)
            line += fmt::format("{:<{}}  ", printable(row[i]), widths[i]);
        line.erase(line.find_last_not_of(' ') + 1);
        std::puts(line.c_str());
    }
}

Strings check_row(const Check& check, const std::string& remark) {
    return {check.label, format_number(check.value) + " " + check.unit, check.range.describe(),
            check.ok() ? remark : "OUTSIDE"};
}

void flush_output() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout))
        throw os_failure(errno, "cannot write to standard output");
}

Exit report(const Error& error, bool json) {
    log(Severity::error, error.what());
    if (json)
        print_json({{"error", error.what()}, {"exit", static_cast<int>(error.exit())}});
    return error.exit();
}

} // namespace panelctl
