// Whatever the bytes, import refuses them or prints a panel file that gives the source's mode.
// As init code they are refused too, or give a panel file that loads.

#include "formats/import/import.hpp"

#include "base/file.hpp"
#include "panel/check.hpp"
#include "panel/panel_file.hpp"
#include "panel/solver.hpp"

#include <cstdint>
#include <cstdlib>

using namespace panelctl;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    // One name is a header and one a circle. Any other is missing.
    const auto includes = [](const Include& include) -> std::optional<SourceFile> {
        if (include.name == "a")
            return SourceFile{"a", "#define A(x) (x + 1)\n/ { a: a { hactive = <A(799)>; }; };\n"};
        return include.name == "b" ? std::optional(SourceFile{"b", "#include \"b\"\n"})
                                   : std::nullopt;
    };
    const auto drivers = [] {
        return std::vector<SourceFile>{
            {"c", "m = { DRM_MODE(0, 0, 40000, 800, 840, 968, 1056, 0, 600, 601, 605, 628, 0, 0) };"
                  "t = { .compatible = \"example,a\" };"}};
    };
    SourceTimings timings;
    try {
        timings = find_timings(source_to_import("input", std::string(bytes)), includes, drivers);
        select_timing(timings, std::nullopt);
    } catch (const Error& error) {
        if (error.exit() != Exit::bad_input)
            throw;
    }
    for (const SourceTiming& timing : timings) {
        if (!timing.fault.empty())
            continue;
        const Panel panel =
            parse_panel(decode_text(imported_panel_file(timing), "output"), "output");
        if (typical_mode(panel) != timing.mode() || !violations(panel, timing.mode()).empty())
            std::abort();
    }

    static const Panel plain = parse_panel(
        imported_panel_file(find_timings(
            {"plain", "Modeline \"a\" 40 800 840 968 1056 600 601 605 628"}, includes)[0]),
        "plain");
    try {
        const auto code =
            read_init_code({"input", decode_text(bytes, "input")}, includes, {"ex_a"});
        if (code && !parse_panel(with_init_code(plain, *code), "output").sequence.sends())
            std::abort();
    } catch (const Error& error) {
        if (error.exit() != Exit::bad_input)
            throw;
    }
    return 0;
}
