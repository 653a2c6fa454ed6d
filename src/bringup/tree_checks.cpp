#include "bringup/tree_checks.hpp"

#include "formats/import/tree_timings.hpp"
#include "panel/check.hpp"

#include <algorithm>

namespace panelctl {
namespace {

class TreeChecks {
public:
    TreeChecks(const Panel& panel, const Mode& mode, const Wiring& wiring, const TreeView& view,
               Findings& found)
        : panel_(panel), mode_(mode), wiring_(wiring), view_(view), found_(found) {}

    void run() {
        const std::optional<SourceTiming> timing = find_timing();
        const PanelChain* chain = view_.own;
        if (!chain && !timing) {
            if (!view_.running || !view_.panels.empty())
                found_.warn("device-tree",
                            refit(failure("{}", view_.panels.empty() ? "the tree has no panel"
                                                                     : "cannot tell which of the "
                                                                       "tree's panels is meant")));
            return;
        }
        if (chain)
            check_link(*chain);
        if (timing)
            check_timing(*timing);
        else
            found_.warn("device-tree",
                        refit(failure("{} has no timing, so the console and applications use what "
                                      "its driver has for {}",
                                      chain->panel->path(), chain->panel->text("compatible"))));
        if (panel_.link.type == Link::Type::lvds)
            check_mapping(chain ? chain->mapping : timing->mapping);
    }

private:
    std::string command() const {
        const bool is_blob = view_.file.extension() == ".dtb";
        return fmt::format("panelctl export {} --format dtb --tree {} -o new.dtb", panel_.operand(),
                           is_blob ? view_.file.string() : "BOARD.dtb");
    }

    Error refit(const Error& error) const {
        if (set_up_by_kernel(panel_.link.type))
            return error.advise("That is for the panel's driver to set.");
        return error.advise("Fit the panel into the tree: `{}`.", command());
    }

    /// The panel's own. With no panel's node, of those on controllers the one of our size.
    std::optional<SourceTiming> find_timing() const {
        SourceTimings timings = tree_timings(*view_.tree);
        std::erase_if(timings, [&](const SourceTiming& timing) {
            return timing.disabled || !timing.fault.empty() ||
                   (view_.own && !(timing.name + '/').starts_with(view_.own->panel->path() + '/'));
        });
        const auto fit = [&](const SourceTiming& timing) {
            const Mode mode = timing.mode();
            return std::pair(mode.h.active == mode_.h.active && mode.v.active == mode_.v.active,
                             timing.preferred);
        };
        const auto best = std::max_element(timings.begin(), timings.end(),
                                           [&](auto& a, auto& b) { return fit(a) < fit(b); });
        return best == timings.end() ? std::nullopt : std::optional(*best);
    }

    void check_link(const PanelChain& chain) {
        const std::string node = chain.panel->path();
        const Link& link = panel_.link;
        if (!chain.live())
            return found_.fail("link",
                               refit(failure("{} is linked to no output that is enabled", node)));
        const auto& kind = chain.kind;
        if (const int khz = kind ? kind->clock_sent_khz(mode_.clock_khz, chain.channels) : 0;
            kind && khz != mode_.clock_khz)
            found_.warn("driver", failure("NXP's driver replaces the pixel clock with {} MHz",
                                          format_number(khz / 1e3))
                                      .advise("Some board vendors remove that. Check with "
                                              "`panelctl measure`."));
        if (link.type == Link::Type::lvds && kind && kind->sends == Link::Type::parallel) {
            if (kind->has(OutputKind::needs_encoder) && chain.panel->is_compatible("panel-lvds"))
                found_.warn("link", refit(failure("{} sends parallel RGB, and no lvds-encoder node "
                                                  "stands for the transmitter",
                                                  chain.sources.back()->path())));
        } else if (chain.link && *chain.link != link.type) {
            found_.fail("link",
                        refit(outside_datasheet("the link to {} is {}, and the panel's is {}", node,
                                                name_of(*chain.link), name_of(link.type))));
        } else if (link.type == Link::Type::lvds && chain.channels != link.channels) {
            found_.fail("link", refit(outside_datasheet("{} has {} of two channels", node,
                                                        chain.channels == 1 ? "one" : "both")));
        } else if (chain.link) {
            found_.ok("link",
                      fmt::format("{} from {}", name_of(link.type), chain.sources.back()->path()));
        }
    }

    void check_timing(const SourceTiming& timing) {
        const Mode mode = timing.mode();
        Strings problems = violations(panel_, mode);
        if (timing.de_high == !panel_.link.de_high)
            problems.emplace_back("de-active is the wrong way round");
        const auto advised = [&](const Error& error) {
            return error.advise("The console and applications use that mode. {}",
                                refit(error).advice());
        };
        if (!problems.empty())
            found_.fail("device-tree",
                        advised(outside_datasheet("{} is outside the datasheet: {}", timing.name,
                                                  join(problems, "; "))));
        else if (mode.describe() != mode_.describe())
            found_.warn("device-tree", advised(failure("{} has {}, unlike the panel file",
                                                       timing.name, mode.describe())));
        else
            found_.ok("device-tree", timing.name + " has the same mode");
    }

    void check_mapping(const std::string& sent) {
        const PanelChain* chain = view_.own;
        const bool is_wired =
            chain && (chain->link == Link::Type::parallel ||
                      (chain->kind && chain->kind->has(OutputKind::fixed_mapping)));
        if (sent.empty() && is_wired && wiring_.display.mapping.empty())
            found_.warn("mapping",
                        failure("the LVDS transmitter's wiring sets the mapping, and the "
                                "tree does not state it")
                            .advise("Give it as display.mapping in the board file."));
        else if (sent.empty() && !is_wired)
            found_.warn("mapping", refit(failure("the tree does not state the mapping, so the "
                                                 "panel's driver chooses it")));
        if (sent.empty())
            return;
        const std::string has = chain && chain->mapping_from != chain->panel
                                    ? fmt::format("{} sends {}, whatever the panel's node has",
                                                  chain->mapping_from->path(), sent)
                                    : "the device tree's mapping is " + sent;
        const Strings& taken = panel_.link.mappings;
        if (!taken.empty() && !contains(taken, sent))
            return found_.fail("mapping", refit(outside_datasheet("{}, and the panel takes only {}",
                                                                  has, join(taken, " or "))));
        const std::string& stated = wiring_.display.mapping;
        for (const Strap& strap : panel_.straps) {
            const bool needed = strap.level_for({sent});
            const bool wired = wiring_.straps.contains(strap.name);
            // An unwired strap is open, and the panel file lists that mapping first.
            const std::string given = wired || taken.empty() ? stated : taken.front();
            if (!strap.selects_mapping() || given.empty() || needed == strap.level_for({given}))
                continue;
            const Error error =
                failure("{}, which needs {} {}", has, upper(strap.name), needed ? "high" : "low");
            if (wired)
                return found_.fail("mapping",
                                   error.advise("The board file drives it the other way: "
                                                "set mapping = \"{}\" there.",
                                                sent));
            return found_.warn(
                "mapping",
                error.advise("It is not wired here, so make sure that the board ties it so."));
        }
        if (!stated.empty() && stated != sent)
            found_.warn("mapping", failure("{}, and the board file says {}", has, stated)
                                       .advise("Make them the same."));
        else
            found_.ok("mapping", has);
    }

    const Panel& panel_;
    const Mode& mode_;
    const Wiring& wiring_;
    const TreeView& view_;
    Findings& found_;
};

} // namespace

void check_drivers(const TreeView& view, const Kernel& kernel, Findings& found) {
    // One node without a driver can keep the whole card from appearing, so all panels count.
    std::set<const TreeNode*> nodes;
    for (const PanelChain& chain : view.panels)
        if (chain.live())
            for (const TreeNode* node : chain.in_probe_order())
                nodes.insert(&device_of(*node));
    std::set<std::string> options;
    Strings unknown;
    bool lacks_any = false;
    for (const TreeNode& node : view.tree->nodes()) {
        const std::string compatible = nodes.contains(&node) ? known_compatible(node) : "";
        try {
            kernel.require(compatible, node.path());
        } catch (const Error& error) {
            lacks_any = true;
            found.fail("kernel",
                       error.advise("Use a kernel that has it, or give --kernel to "
                                    "`panelctl export`, which then looks for another binding."));
        }
        if (!compatible.empty())
            options.insert(option_for(compatible));
        else if (nodes.contains(&node))
            unknown.push_back(node.path());
    }
    if (options.empty())
        found.warn("kernel", failure("the tree has no panel whose driver panelctl knows, so "
                                     "nothing was checked"));
    else if (!lacks_any)
        found.ok("kernel",
                 fmt::format("{} has {}{}", kernel.name(), join({options.begin(), options.end()}),
                             unknown.empty() ? "" : "; not checked: " + join(unknown)));
}

void check_tree(const Panel& panel, const Mode& mode, const Wiring& wiring, const TreeView& view,
                Findings& found) {
    if (view.fault)
        found.warn("device-tree", *view.fault);
    if (const auto remark = view.tree ? framebuffer_remark(*view.tree) : std::nullopt)
        found.warn("driver", failure("{}", *remark).advise("Use a kernel with the DRM driver."));
    if (view.tree)
        TreeChecks(panel, mode, wiring, view, found).run();
}

} // namespace panelctl
