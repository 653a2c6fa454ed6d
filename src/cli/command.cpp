#include "cli/command.hpp"

namespace panelctl {

Options concat(std::initializer_list<Options> lists) {
    Options all;
    for (const Options& list : lists)
        append(all, list);
    return all;
}

bool is_step(std::string_view value) {
    return trim(value).starts_with('+') || trim(value).starts_with('-');
}

void Arguments::set(std::string name, std::string value) {
    if (values_.insert_or_assign(name, std::move(value)).second)
        unread_.push_back(std::move(name));
}

bool Arguments::has(std::string_view name) const {
    std::erase(unread_, name);
    return values_.contains(name);
}

std::optional<std::string> Arguments::text(std::string_view name) const {
    return has(name) ? std::optional(values_.find(name)->second) : std::nullopt;
}

std::optional<std::string> Arguments::choice(std::string_view name, const Strings& known) const {
    if (!has(name))
        return std::nullopt;
    if (const std::string word = lower(*text(name)); contains(known, word))
        return word;
    throw bad_input("{} cannot be \"{}\". Choose from: {}.", name, *text(name), join(known));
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

void Arguments::warn_of_unread() const {
    for (const std::string& name : std::exchange(unread_, {}))
        warn("{} has no effect here", name.starts_with('-') ? name : '"' + values_.at(name) + '"');
}

} // namespace panelctl
