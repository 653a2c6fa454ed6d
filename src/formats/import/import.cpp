#include "formats/import/import.hpp"

#include "base/text.hpp"
#include "formats/edid.hpp"
#include "formats/import/pasted.hpp"
#include "formats/import/readers.hpp"
#include "formats/import/tree_timings.hpp"

#include <algorithm>
#include <numeric>

namespace panelctl {
namespace {

struct Reader {
    void (*read)(const Source&, SourceTimings&);
    bool shares = false;         ///< One log may hold it and the others that share.
    std::string_view magic = {}; ///< What a binary format starts with.
};

// The first to find a timing has the file. Source code goes before the other texts, since its
// comments may quote a timing in another format.
constexpr std::array<Reader, 10> readers{{
    {.read = read_blob, .magic = "\xd0\x0d\xfe\xed"},
    {.read = read_edid, .magic = edid::header},
    {.read = read_driver_source},
    {.read = read_tree_source},
    {.read = read_rpi_config},
    {.read = read_fbset},
    {.read = read_modelines, .shares = true},
    {.read = read_modetest, .shares = true},
    {.read = read_kmstest, .shares = true},
    {.read = read_edid_hex, .shares = true},
}};

/// Empty for a text.
std::string_view magic_of(std::string_view bytes) {
    for (const Reader& reader : readers)
        if (!reader.magic.empty() && bytes.starts_with(reader.magic))
            return reader.magic;
    return {};
}

Error nothing_found(const std::string& file, std::string_view text) {
    const auto has = [&](std::string_view sign) {
        return text.find(sign) != std::string_view::npos;
    };
    if (has("h_active") && has("[timing]"))
        return bad_input("{}: this is a panel file already. Try panelctl show.", file);
    if (is_tree_blob(text) || has("/dts-v1/") || has("compatible = "))
        return bad_input("{}: no panel-timing or display-timings node. If the panel has only a "
                         "compatible string, its timing is in the kernel's driver: import that "
                         "file, and --select the string.",
                         file);
    return bad_input(
        "{}: no timing found. import reads device trees, kernel drivers, modelines, "
        "fbset, kmstest, kmsprint, modetest, config.txt and EDID: see man panelctl-formats.",
        file);
}

using Indices = std::vector<std::size_t>;

/// Those of `among` for which `holds` is true; all of them if there is no such one.
template <class Predicate>
Indices narrowed(const Indices& among, const SourceTimings& timings, Predicate holds) {
    Indices kept;
    std::copy_if(among.begin(), among.end(), std::back_inserter(kept),
                 [&](std::size_t i) { return holds(timings[i]); });
    return kept.empty() ? among : kept;
}

Strings names_of(const SourceTiming& timing) {
    Strings names{lower(timing.name), lower(timing.name.substr(timing.name.rfind('/') + 1))};
    for (const std::string& alias : timing.aliases)
        names.push_back(lower(alias));
    if (timing.fault.empty())
        names.push_back(fmt::format("{}x{}", timing.h.active, timing.v.active));
    return names;
}

Indices matching(const SourceTimings& timings, const std::string& wanted) {
    if (const auto number = to_integer(wanted);
        number && *number >= 1 && static_cast<std::size_t>(*number) <= timings.size())
        return {static_cast<std::size_t>(*number - 1)};
    Indices whole;
    Indices partial;
    const bool is_number = to_integer(wanted).has_value();
    for (std::size_t i = 0; i < timings.size(); ++i) {
        const Strings names = names_of(timings[i]);
        if (contains(names, wanted))
            whole.push_back(i);
        else if (!is_number &&
                 std::any_of(names.begin(), names.end(), [&](const std::string& name) {
                     return name.find(wanted) != std::string::npos;
                 }))
            partial.push_back(i);
    }
    return whole.empty() ? partial : whole;
}

std::string listing(const SourceTimings& timings, const Indices& shown) {
    Strings lines;
    for (const std::size_t i : shown) {
        const SourceTiming& timing = timings[i];
        lines.push_back(fmt::format(
            "{:>3}  {}: {}{}{}", i + 1, timing.name.empty() ? timing.place : timing.name,
            timing.fault.empty() ? timing.mode().describe() : "unusable: " + timing.fault,
            timing.preferred ? " (preferred)" : "", timing.disabled ? " (disabled)" : ""));
    }
    return printable(join(lines, "\n"));
}

Indices all_of(const SourceTimings& timings) {
    Indices all(timings.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
}

} // namespace

SourceTimings find_timings(std::string_view bytes, const std::string& file,
                           const IncludeReader& includes) {
    const std::string_view magic = magic_of(bytes);
    const Source source{
        {file, magic.empty() ? unwrap_pasted(decode_text(bytes, file)) : std::string(bytes)},
        includes};
    SourceTimings found;
    for (const Reader& reader : readers) {
        if (reader.magic != magic)
            continue;
        reader.read(source, found);
        if (!found.empty() && !reader.shares)
            break;
    }
    if (found.empty())
        throw nothing_found(file, source.text);
    return found;
}

const SourceTiming& select_timing(const SourceTimings& timings,
                                  const std::optional<std::string>& wanted) {
    Indices candidates = wanted ? matching(timings, lower(trim(*wanted))) : all_of(timings);
    if (candidates.empty())
        throw bad_input("--select: no timing is called \"{}\". There are:\n{}", wanted.value_or(""),
                        list_timings(timings));
    const Indices offered = candidates;
    candidates = narrowed(candidates, timings, [](const auto& timing) { return !timing.disabled; });
    candidates = narrowed(candidates, timings, [](const auto& timing) { return timing.preferred; });

    // A log repeats its modes, and that leaves nothing to choose.
    const SourceTiming& first = timings[candidates.front()];
    for (const std::size_t i : candidates)
        if (timings[i].fault != first.fault ||
            (first.fault.empty() && timings[i].mode() != first.mode()))
            throw bad_input("{} timings to choose from. Give --select a number or a name:\n{}",
                            offered.size(), listing(timings, offered));
    if (!first.fault.empty() && candidates.size() < offered.size())
        throw bad_input("{}: {}. Give --select another of these:\n{}", first.place, first.fault,
                        listing(timings, offered));
    if (!first.fault.empty())
        throw bad_input("{}: {}", first.place, first.fault);
    return first;
}

std::string list_timings(const SourceTimings& timings) {
    return listing(timings, all_of(timings));
}

} // namespace panelctl
