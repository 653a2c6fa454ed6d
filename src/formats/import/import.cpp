#include "formats/import/import.hpp"

#include "base/file.hpp"
#include "formats/edid.hpp"

namespace panelctl {
namespace {

/// When a reader runs.
enum class Turn {
    alone,  ///< If it finds a timing, no later reader runs.
    shared, ///< Later readers run too, because one log may hold several formats.
    last,   ///< It runs only if no other reader has found a timing.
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

/// Empty if the bytes are text.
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
        const auto* own = find_value(whole, include.name.substr(include.name.rfind('/') + 1));
        if (!own)
            return includes(include);
        if ((bytes += (*own)->text.size()) > limits::text_bytes)
            throw limits::exceeded(file, limits::text_bytes >> 10, "KiB of included files");
        return SourceFile{file, (*own)->text, (*own)->first_line};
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
            // An error about a file in a patch is more useful than one about the prose.
            refusal = piece.path.empty() && refusal ? refusal : error;
        }
        if (all.size() + found.size() > limits::timings)
            throw limits::exceeded(source.name, limits::timings, "timings");
        for (SourceTiming& timing : found) {
            timing.fragment = pieces.size() > 1 && !timing.missing.empty();
            if (pieces.size() > 1 && !piece.path.empty())
                timing.aliases.push_back(
                    std::exchange(timing.name, piece.path + ':' + timing.name));
            if (piece.is_hunk && (timing.fault.empty() || !timing.missing.empty()))
                timing.add_remark("the hunk holds only part of the node or the table, so import "
                                  "the patched file");
            all.push_back(std::move(timing));
        }
    }
    if (all.empty() && refusal)
        throw *refusal;
    return all;
}

Error nothing_found(const SourceFile& source) {
    if (is_panel_file(source))
        return bad_input("{}: this is a panel file already. Use --init to add init code to it, or "
                         "panelctl show to print it.",
                         source.name);
    refuse_library_init_code(source);
    return bad_input("{}: no timing found. import reads device trees, drivers, FEX files, U-Boot's "
                     "modes, config.txt, EDID, modelines, and what fbset, kmsprint, modetest and "
                     "xrandr print: see man panelctl-formats. To import init code without a "
                     "timing, give it to --init.",
                     source.name);
}

using Indices = std::vector<std::size_t>;

Strings names_of(const SourceTiming& timing) {
    Strings names = mapped(timing.aliases, lower);
    append(names, {lower(timing.name), lower(timing.name.substr(timing.name.rfind('/') + 1))});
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
    for (std::size_t i = 0; i < timings.size(); ++i) {
        const Strings names = names_of(timings[i]);
        if (contains(names, wanted))
            whole.push_back(i);
        else if (!to_integer(wanted) && contains_any(join(names, "\n"), {wanted}))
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

void refuse_library_init_code(const SourceFile& source) {
    const char* library = source.mentions({"write_command_8,", "write_c8_"})       ? "Arduino_GFX"
                          : source.mentions({"b\"\\x", "b'\\x"})                   ? "CircuitPython"
                          : source.mentions({" init_sequence:\n", "- platform: "}) ? "ESPHome"
                                                                                   : nullptr;
    if (library)
        throw bad_input("{}: this looks like init code for {}, which import does not read",
                        source.name, library)
            .advise("Write each command as a line such as \"command 0x3A 0x66\", including those "
                    "that the library adds: see man panelctl-formats.");
}

bool is_panel_file(const SourceFile& source) {
    return source.mentions({"h_active"}) && source.mentions({"[timing]"});
}

SourceFile source_to_import(const std::string& name, std::string bytes) {
    return {name, magic_of(bytes).empty() ? decode_text(bytes, name) : std::move(bytes)};
}

SourceTimings find_timings(const SourceFile& whole, const IncludeReader& includes,
                           const DriverReader& panel_drivers) {
    if (const std::string_view magic = magic_of(whole.text); !magic.empty())
        return run_readers({whole, includes, panel_drivers}, magic, false);
    const std::string& file = whole.name;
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
    const auto rank = [&](std::size_t i) {
        return std::tuple(timings[i].fragment, timings[i].disabled, !timings[i].preferred);
    };
    const auto best = std::ranges::min(mapped(candidates, rank));
    std::erase_if(candidates, [&](std::size_t i) { return rank(i) != best; });

    // A log repeats its modes, so equal candidates count as one.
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
