#include "cli/command.hpp"

namespace panelctl {

Options concat(std::initializer_list<Options> lists) {
    Options all;
    for (const Options& list : lists)
        all.insert(all.end(), list.begin(), list.end());
    return all;
}

void Arguments::set(std::string name, std::string value) {
    values_[std::move(name)] = std::move(value);
}

std::optional<std::string> Arguments::text(std::string_view name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? std::nullopt : std::optional(found->second);
}

std::string Arguments::required(std::string_view name) const {
    if (!has(name))
        throw bad_input("{} is required", name);
    return *text(name);
}

std::optional<double> Arguments::number(std::string_view name, const Bounds& bounds) const {
    return has(name) ? std::optional(parse_number(*text(name), name, bounds)) : std::nullopt;
}

std::optional<int> Arguments::integer(std::string_view name, const Bounds& bounds) const {
    return has(name) ? std::optional(parse_integer(*text(name), name, bounds)) : std::nullopt;
}

std::optional<Duration> Arguments::duration(std::string_view name, std::chrono::milliseconds least,
                                            std::optional<std::chrono::hours> most) const {
    if (!has(name))
        return std::nullopt;
    const Duration value = parse_duration(*text(name), name);
    if (value < least)
        throw bad_input("{}: give at least {}ms", name, least.count());
    if (most && value > *most)
        throw bad_input("{}: give at most {}h", name, most->count());
    return value;
}

} // namespace panelctl
