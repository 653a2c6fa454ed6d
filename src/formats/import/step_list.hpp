#pragma once

#include "panel/sequence.hpp"

namespace panelctl {

/// The power-up or the power-down sequence of a panel file, as lines of text.
struct StepList {
    Strings lines;
    std::size_t steps = 0;
    bool assumed = false; ///< It holds something that the source does not say.

    /// Leaves out a delay of zero. `assumption` becomes a comment after the step.
    void add(const Step& step, const std::string& assumption = "");
    void wait(double milliseconds, const std::string& assumption = "");
    void comment(const std::string& text) { lines.push_back("# " + text); }
};

std::string sequence_table(const StepList& up, const StepList& down);

} // namespace panelctl
