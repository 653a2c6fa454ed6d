#pragma once

#include "inspection/verdict.hpp"

namespace panelctl {

/// Prints `text` in lines that fit a serial console.
void print_paragraph(std::string_view text, std::string_view indent = "");

/// Prints each rule with its count, and last the verdict.
void print_verdict(const Panel& panel, const DefectList& list, const Verdict& verdict, bool json);

} // namespace panelctl
