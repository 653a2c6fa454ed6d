// The defect list: whatever is read must be judged and drawn, and must survive being saved.

#include "base/file.hpp"
#include "inspection/verdict.hpp"
#include "panel/catalog.hpp"

#include <cstdint>
#include <cstdlib>

using namespace panelctl;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const std::vector<Panel> panels = known_panels();
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const Panel& panel = panels[size % panels.size()];

    DefectList list;
    try {
        list = parse_defect_list(decode_text(bytes, "input"), "input", panel);
    } catch (const Error&) {
        return 0;
    }
    const std::string html = html_report(panel, list, judge(panel, list), "today");
    const DefectList again =
        parse_marks(decode_text(format_marks(list, panel), "marks"), "marks", panel);
    if (html.find("<script") != std::string::npos || again != list)
        std::abort();
    return 0;
}
