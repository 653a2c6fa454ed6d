#include "cli/output.hpp"

#include <cstdio>

namespace panelctl {
namespace {

/// The part number, if `text` is a panel file.
std::optional<std::string> model_in(std::string_view text) {
    try {
        return Table::parse(text, "").text("model");
    } catch (const Error&) {
        return std::nullopt;
    }
}

/// The user may have added the datasheet's limits to a panel file since it was imported.
void keep_copy(const std::string& path) {
    int number = 1;
    while (has_content(fmt::format("{}.~{}~", path, number)))
        ++number;
    const std::string copy = fmt::format("{}.~{}~", path, number);
    std::error_code error;
    if (std::filesystem::copy_file(path, copy, error); error)
        throw os_failure(error.value(), "cannot copy {} to {}", path, copy);
    note("{} had other contents, which are now in {}", path, copy);
}

} // namespace

void print_json(const Json& value) {
    std::puts(value.dump(2, ' ', false, Json::error_handler_t::replace).c_str());
}

std::string section(std::string_view heading, const std::vector<Strings>& rows) {
    return rows.empty() ? "" : fmt::format("\n{}\n{}", heading, columns(rows, "  "));
}

void print_either(const Arguments& arguments, const Json& json, std::string_view text) {
    if (arguments.json())
        print_json(json);
    else
        std::fwrite(text.data(), 1, text.size(), stdout);
}

Strings check_row(const Check& check, const std::string& remark) {
    return {check.label, format_number(check.value) + " " + check.unit, check.range.describe(),
            check.ok() ? remark : "OUTSIDE"};
}

std::string describe_unchecked(const Json& rules) {
    const auto row = [](const Json& rule) { return Strings{rule.at("label"), rule.at("reason")}; };
    return section("Unchecked", mapped(rules, row));
}

void deliver(const Arguments& arguments, std::string_view content) {
    if (const std::string path = arguments.text("--output").value_or("-"); path != "-") {
        const auto model = has_content(path) ? model_in(content) : std::nullopt;
        const std::string old = model ? read_attribute(path).value_or("") : "";
        const bool same_panel = model && model == model_in(old);
        require_writable(path, same_panel);
        if (same_panel && trim(old) != trim(content))
            keep_copy(path);
        write_atomically(path, content);
    } else if (!arguments.json()) {
        std::fwrite(content.data(), 1, content.size(), stdout);
    }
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
