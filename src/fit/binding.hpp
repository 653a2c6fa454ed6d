#pragma once

#include "fit/site.hpp"

namespace panelctl {

/// How the new tree describes the panel.
struct NodeForm {
    const Binding* binding;
    bool encoder = false; ///< A new lvds-encoder node stands between the output and the panel.
    const TreeNode* edited = nullptr; ///< The node that gets the values. Null for a new node.
};

/// The tree that a vendor ships boots, so the drivers that it uses exist, and nothing else is
/// certain. This takes the first of these that the output works with and the request's kernel has:
///  1. the old panel's binding, if that can hold a timing;
///  2. a generic binding of panel-simple, which drives nearly all other panels;
///  3. panel-lvds, which many kernels lack.
/// Throws bad input if the output works with none.
NodeForm choose_binding(const FitRequest& request, const Site& site);

} // namespace panelctl
