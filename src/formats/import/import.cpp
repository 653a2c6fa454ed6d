#include "formats/import/import.hpp"

#include "base/text.hpp"
#include "formats/edid.hpp"
#include "formats/import/init_code.hpp"
#include "formats/import/pasted.hpp"

#include <algorithm>
#include <numeric>

namespace panelctl {
namespace {

enum class Turn {
    alone,  ///< The first to find a timing has the source.
    shared, ///< One log may hold several of these.
    last,   ///< Only if no part of the input has a timing.
};

struct Reader {
    void (*read)(const Source&, SourceTimings&);
    Turn turn;
    std::string_view magic = {}; ///< What a binary format starts with.
};

// Source code goes before the other texts, since its comments may quote a timing in another format.
constexpr std::array<Reader, 18> readers{{
    {read_blob, Turn::alone, "\xd0\x0d\xfe\xed"},
    {read_edid, Turn::alone, edid::header},
    {read_driver_source, Turn::alone},
    {read_fex, Turn::alone},
    {read_tree_source, Turn::alone},
    {read_rpi_config, Turn::alone},
    {read_fbset, Turn::alone},
    {read_modelines, Turn::shared},
    {read_modetest, Turn::shared},
    {read_kmstest, Turn::shared},
    {read_edid_hex, Turn::shared},
    {read_edid_decode, Turn::shared},
    {read_xrandr, Turn::shared},
    {read_rockchip_summary, Turn::shared},
    {read_uboot_modes, Turn::shared},
    {read_labelled_timing, Turn::last},
    {refuse_video_argument, Turn::last},
    {read_tree_without_timing, Turn::last},
}};

/// Empty for a text.
std::string_view magic_of(std::string_view bytes) {
    for (const Reader& reader : readers)
        if (!reader.magic.empty() && bytes.starts_with(reader.magic))
            return reader.magic;
    return {};
}

SourceTimings run_readers(const Source& source, std::string_view magic, bool last) {
    SourceTimings found;
    for (const Reader& reader : readers) {
        if (reader.magic != magic || (reader.turn == Turn::last) != last)
            continue;
        reader.read(source, found);
        if (!found.empty() && reader.turn != Turn::shared)
            break;
    }
    return found;
}

/// A commit may add a file together with one that it includes.
IncludeReader with_own_files(const std::vector<Piece>& pieces, const std::string& file,
                             const IncludeReader& includes) {
    std::map<std::string, const Piece*> whole;
    for (const Piece& piece : pieces)
        if (!piece.path.empty() && !piece.is_hunk)
            whole[piece.path.substr(piece.path.rfind('/') + 1)] = &piece;
    return [&file, &includes, whole = std::move(whole),
            bytes = std::size_t{0}](const Include& include) mutable -> std::optional<SourceFile> {
        const auto own = whole.find(include.name.substr(include.name.rfind('/') + 1));
        if (own == whole.end())
            return includes(include);
        if ((bytes += own->second->text.size()) > limits::text_bytes)
            throw bad_input("{}: its files include more than the limit of {} KiB of each other",
                            file, limits::text_bytes >> 10);
        return SourceFile{file, own->second->text, own->second->first_line};
    };
}

SourceTimings read_pieces(const std::vector<Piece>& pieces, Source source, bool last) {
    SourceTimings all;
    std::optional<Error> refusal;
    for (const Piece& piece : pieces) {
        source.text = piece.text;
        source.first_line = piece.first_line;
        SourceTimings found;
        try {
            found = run_readers(source, "", last);
        } catch (const Error& error) {
            if (!last)
                throw;
            refusal =
                piece.path.empty() && refusal ? refusal : error; // A file's beats the prose's.
        }
        if (all.size() + found.size() > limits::timings)
            throw bad_input("{}: more than the limit of {} timings", source.name, limits::timings);
        for (SourceTiming& timing : found) {
            timing.fragment = pieces.size() > 1 && !timing.missing.empty();
            if (pieces.size() > 1 && !piece.path.empty())
                timing.aliases.push_back(
                    std::exchange(timing.name, piece.path + ':' + timing.name));
            if (piece.is_hunk && (timing.fault.empty() || !timing.missing.empty()))
                timing.add_remark("the hunk holds only part of the node or the table; the patched "
                                  "file has the rest");
            all.push_back(std::move(timing));
        }
    }
    if (all.empty() && refusal)
        throw *refusal;
    return all;
}

Error nothing_found(const SourceFile& source) {
    if (is_panel_file(source))
        return bad_input("{}: this is a panel file already. Try panelctl show.", source.name);
    refuse_library_init_code(source);
    return bad_input(
        "{}: no timing found. import reads device trees, drivers, FEX files, U-Boot's "
        "modes, config.txt, EDID, modelines, and what fbset, kmsprint, modetest and "
        "xrandr print: see man panelctl-formats. Init code without a timing goes after "
        "--init.",
        source.name);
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

bool is_panel_file(const SourceFile& source) {
    return source.mentions({"h_active"}) && source.mentions({"[timing]"});
}

bool is_binary_source(std::string_view bytes) {
    return !magic_of(bytes).empty();
}

SourceTimings find_timings(std::string_view bytes, const std::string& file,
                           const IncludeReader& includes, const DriverReader& panel_drivers) {
    if (const std::string_view magic = magic_of(bytes); !magic.empty())
        return run_readers({{file, std::string(bytes)}, includes, panel_drivers}, magic, false);

    const SourceFile whole{file, decode_text(bytes, file)};
    const std::vector<Piece> pieces = unwrap_pasted(whole.text, file);
    IncludeReader shared = with_own_files(pieces, file, includes);
    for (const bool last : {false, true})
        if (SourceTimings found =
                read_pieces(pieces, {{file}, std::ref(shared), panel_drivers}, last);
            !found.empty())
            return found;
    throw nothing_found(whole);
}

const SourceTiming& select_timing(const SourceTimings& timings,
                                  const std::optional<std::string>& wanted) {
    Indices candidates = wanted ? matching(timings, lower(trim(*wanted))) : all_of(timings);
    if (candidates.empty())
        throw bad_input("--select: no timing is called \"{}\". There are:\n{}", wanted.value_or(""),
                        list_timings(timings));
    const Indices offered = candidates;
    candidates = narrowed(candidates, timings, [](const auto& timing) { return !timing.fragment; });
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
