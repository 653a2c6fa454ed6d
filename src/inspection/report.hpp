#pragma once

#include "inspection/verdict.hpp"

namespace panelctl {

/// One printable HTML page that needs no other file: the verdict, each rule, and a map.
std::string html_report(const Panel& panel, const DefectList& list, const Verdict& verdict,
                        std::string_view date);

} // namespace panelctl
