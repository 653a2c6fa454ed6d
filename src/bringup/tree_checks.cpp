#include "bringup/diagnosis.hpp"

#include "formats/import/trees.hpp"

namespace panelctl {
namespace {

struct TreeChecks : CheckContext {
    void run() const {
        if (view.fault)
            found.warn("device-tree", *view.fault);
        if (!view.tree)
            return;
        if (const auto remark = framebuffer_remark(*view.tree))
            found.warn("driver",
                       failure("{}", *remark).advise("Use a kernel with the DRM driver."));
        const std::optional<SourceTiming> timing = find_timing();
        const PanelChain* chain = view.own;
        if (!chain && !timing) {
            if (!view.panels.empty())
                found.warn("device-tree",
                           refit(failure("cannot tell which of the tree's panels is meant")));
            else if (!view.running)
                found.warn("device-tree", refit(failure("the tree has no panel")));
            return;
        }
        if (chain)
            check_link(*chain);
        if (timing)
            check_timing(*timing);
        else
            found.warn("device-tree",
                       refit(failure("{} has no timing, so the console and applications use what "
                                     "its driver has for {}",
                                     chain->panel->path(), chain->panel->text("compatible"))));
        if (panel.link.type == Link::Type::lvds)
            check_mapping(chain ? chain->mapping : timing->mapping);
    }

    /// Adds the advice to fit the panel into the tree.
    Error refit(const Error& error) const {
        if (set_up_by_kernel(panel.link.type))
            return error.advise("Only the panel's driver can change that.");
        return error.advise(
            "Fit the panel into the tree: `panelctl export {} --format dtb --tree {} -o new.dtb`.",
            panel.operand(), view.file.extension() == ".dtb" ? view.file.string() : "BOARD.dtb");
    }

    /// The timing in the panel's node. Without that node, a controller's timing of the right size.
    std::optional<SourceTiming> find_timing() const {
        SourceTimings timings = tree_timings(*view.tree);
        std::erase_if(timings, [&](const SourceTiming& timing) {
            return timing.disabled || !timing.fault.empty() ||
                   (view.own && !(timing.name + '/').starts_with(view.own->panel->path() + '/'));
        });
        const auto fit = [&](const SourceTiming& timing) {
            const Mode its = timing.mode();
            return std::pair(its.h.active == mode.h.active && its.v.active == mode.v.active,
                             timing.preferred);
        };
        const auto best = std::ranges::max_element(timings, {}, fit);
        return best == timings.end() ? std::nullopt : std::optional(*best);
    }

    void check_link(const PanelChain& chain) const {
        const std::string node = chain.panel->path();
        const Link& link = panel.link;
        if (!chain.live())
            return found.fail("link",
                              refit(failure("{} is not linked to an enabled output", node)));
        const auto& kind = chain.kind;
        if (const int khz = kind ? kind->clock_sent_khz(mode.clock_khz, chain.channels) : 0;
            kind && khz != mode.clock_khz)
            found.warn("driver", failure("NXP's driver replaces the pixel clock with {} MHz",
                                         format_number(khz / 1e3))
                                     .advise("Some board vendors remove that. Check with "
                                             "`panelctl measure`."));
        if (link.type == Link::Type::lvds && kind && kind->sends == Link::Type::parallel) {
            if (kind->has(OutputKind::needs_encoder) && chain.panel->is_compatible("panel-lvds"))
                found.warn("link", refit(failure("{} sends parallel RGB, and the tree has no "
                                                 "lvds-encoder node for the transmitter",
                                                 chain.sources.back()->path())));
        } else if (chain.link && *chain.link != link.type) {
            found.fail("link",
                       refit(outside_datasheet("the link to {} is {}, and the panel's is {}", node,
                                               name_of(*chain.link), name_of(link.type))));
        } else if (link.type == Link::Type::lvds && chain.channels != link.channels) {
            found.fail("link",
                       refit(outside_datasheet("the link to {} has {}, and the panel has {}", node,
                                               counted(chain.channels, "channel"), link.channels)));
        } else if (chain.link) {
            found.ok("link",
                     fmt::format("{} from {}", name_of(link.type), chain.sources.back()->path()));
        }
    }

    void check_timing(const SourceTiming& timing) const {
        const Mode in_tree = timing.mode();
        Strings problems = violations(panel, in_tree);
        if (timing.de_high == !panel.link.de_high)
            problems.emplace_back("de-active has the wrong polarity");
        const auto advised = [&](const Error& error) {
            return error.advise("The console and applications use that mode. {}",
                                refit(error).advice());
        };
        if (!problems.empty())
            found.fail("device-tree",
                       advised(outside_datasheet("{} is outside the datasheet: {}", timing.name,
                                                 join(problems, "; "))));
        else if (in_tree.describe() != mode.describe())
            found.warn("device-tree", advised(failure("{} has another mode than the panel file: {}",
                                                      timing.name, in_tree.describe())));
        else
            found.ok("device-tree", timing.name + " has the same mode as the panel file");
    }

    void check_mapping(const std::string& sent) const {
        const PanelChain* chain = view.own;
        const bool is_wired =
            chain && (chain->link == Link::Type::parallel ||
                      (chain->kind && chain->kind->has(OutputKind::fixed_mapping)));
        if (sent.empty() && is_wired && wiring.display.mapping.empty())
            found.warn("mapping", failure("the LVDS transmitter's wiring sets the mapping, and the "
                                          "tree does not state it")
                                      .advise("Give it as display.mapping in the board file."));
        else if (sent.empty() && !is_wired)
            found.warn("mapping", refit(failure("the tree does not state the mapping, so the "
                                                "panel's driver chooses it")));
        if (sent.empty())
            return;
        const std::string has = chain && chain->mapping_from != chain->panel
                                    ? fmt::format("{} sends {}, whatever the panel's node has",
                                                  chain->mapping_from->path(), sent)
                                    : "the device tree's mapping is " + sent;
        const Strings& taken = panel.link.mappings;
        if (!taken.empty() && !contains(taken, sent))
            return found.fail("mapping", refit(outside_datasheet("{}, and the panel takes only {}",
                                                                 has, join(taken, " or "))));
        const std::string& stated = wiring.display.mapping;
        for (const Strap& strap : panel.straps) {
            const bool needed = strap.level_for({sent});
            const bool wired = wiring.straps.contains(strap.name);
            // An unwired strap is open, and the panel file lists that mapping first.
            const std::string given = wired || taken.empty() ? stated : taken.front();
            if (!strap.selects_mapping() || given.empty() || needed == strap.level_for({given}))
                continue;
            const Error error =
                failure("{}, which needs {} {}", has, upper(strap.name), needed ? "high" : "low");
            if (wired)
                return found.fail("mapping", error.advise("The board file drives it the other way: "
                                                          "set mapping = \"{}\" there.",
                                                          sent));
            return found.warn(
                "mapping",
                error.advise("The board file does not wire it, so check its level on the board."));
        }
        if (!stated.empty() && stated != sent)
            found.warn("mapping", failure("{}, and the board file says {}", has, stated)
                                      .advise("Make them the same."));
        else
            found.ok("mapping", has);
    }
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
        else if (nodes.contains(&node) && node.parent)
            unknown.push_back(node.path());
    }
    const auto is_checked = [](const PanelChain& chain) {
        return chain.live() && !known_compatible(*chain.panel).empty();
    };
    if (std::ranges::none_of(view.panels, is_checked))
        found.warn("kernel", failure("the tree has no panel whose driver panelctl knows, so no "
                                     "panel's driver was checked"));
    else if (!lacks_any)
        found.ok("kernel",
                 fmt::format("{} has {}{}", kernel.name(), join({options.begin(), options.end()}),
                             unknown.empty() ? "" : "; not checked: " + join(unknown)));
}

void check_tree(const CheckContext& context) {
    TreeChecks{context}.run();
}

} // namespace panelctl
