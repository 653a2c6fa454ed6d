#pragma once

#include "inspection/verdict.hpp"

namespace panelctl {

/// Prints each rule with its count, and last the verdict.
void print_verdict(const Panel& panel, const DefectList& list, const Verdict& verdict, bool json);

} // namespace panelctl
