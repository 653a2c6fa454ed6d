#include "fit/steps.hpp"

namespace panelctl {
namespace {

/// One entry of a property such as "clocks". An empty entry has no provider.
struct ClockEntry {
    const TreeNode* provider = nullptr;
    std::vector<std::uint32_t> cells;

    bool is(std::string_view compatible, std::uint32_t number) const {
        return provider && provider->is_compatible(compatible) && cells == std::vector{number};
    }
    bool operator==(const ClockEntry&) const = default;
};

using ClockList = std::vector<ClockEntry>;

ClockList clock_list(const DeviceTree& tree, const TreeNode& node, std::string_view name) {
    ClockList list;
    const TreeProperty* property = node.find(name);
    for (std::size_t i = 0; property && i < property->size();) {
        ClockEntry& entry = list.emplace_back(ClockEntry{tree.by_phandle(property->cell(i++))});
        const auto count = entry.provider ? entry.provider->number("#clock-cells").value_or(0) : 0;
        while (entry.cells.size() < count && i < property->size())
            entry.cells.push_back(property->cell(i++));
    }
    return list;
}

/// A node's three assigned-clock properties, with an entry in each for every clock.
struct Assignments {
    const TreeNode& node;
    ClockList clocks;
    ClockList parents;
    std::vector<std::uint32_t> rates;

    Assignments(const DeviceTree& tree, const TreeNode& holder)
        : node(holder), clocks(clock_list(tree, node, "assigned-clocks")),
          parents(clock_list(tree, node, "assigned-clock-parents")) {
        const TreeProperty* stated = node.find("assigned-clock-rates");
        for (std::size_t i = 0; i < clocks.size(); ++i)
            rates.push_back(stated ? stated->cell(i) : 0);
        parents.resize(clocks.size());
    }

    /// Null if the node does not assign this clock.
    ClockEntry* parent_of(const ClockEntry& clock) {
        const std::size_t i = std::ranges::find(clocks, clock) - clocks.begin();
        return i < clocks.size() ? &parents[i] : nullptr;
    }
};

std::string clocks_property(std::string_view name, const ClockList& list, Changes& changes) {
    Strings entries;
    for (const auto& [provider, cells] : list) {
        std::string entry = provider ? changes.refer(*provider) : "0";
        for (const std::uint32_t cell : cells)
            entry += fmt::format(" {}", cell);
        entries.push_back('<' + entry + '>');
    }
    return fmt::format("{} = {};", name, join(entries, ",\n\t"));
}

// The numbers are those of the kernel's dt-bindings/clock headers.
constexpr std::string_view imx6 = "fsl,imx6q-ccm";
constexpr std::uint32_t imx6_ldb_di0_sel = 33;
constexpr std::uint32_t imx6_ipu1_di0_pre_sel = 35; // Three more follow it.
constexpr std::uint32_t imx6_pll5_video_div = 195;
constexpr std::string_view imx8mp = "fsl,imx8mp-ccm";
constexpr std::uint32_t imx8mp_video_pll1 = 20;
constexpr std::string_view imx93 = "fsl,imx93-ccm";
constexpr std::uint32_t imx93_video_pll = 10;
constexpr std::uint32_t imx93_media_disp_pix = 80;

/// The outputs that share the video PLL with the LDB on i.MX8MP and i.MX93.
constexpr std::array other_pll_users{"fsl,imx8mp-mipi-dsim", "fsl,imx93-mipi-dsi",
                                     "fsl,imx93-parallel-display-format", "nxp,imx93-pdfc"};

/// The only rates that the i.MX93's video PLL takes, in Hz.
constexpr std::array<std::uint32_t, 11> imx93_pll_rates{
    300'000'000, 393'216'000, 400'000'000, 445'333'333, 484'000'000,  498'000'000,
    519'750'000, 560'000'000, 594'000'000, 650'000'000, 1'039'500'000};

struct ClockPlanner : FitStep {
    std::vector<Endpoint> path = site.path(tree);
    const TreeNode& output_device = device_of(*site.device);

    Changes plan() {
        const bool is_ldb = has_part(output_device.text("compatible"), "-ldb");
        for (const TreeNode& node : tree.nodes()) {
            if (!node.enabled() && !is_on_path(node))
                continue;
            const Assignments assigned(tree, node);
            if (node.is_compatible(imx6) && output_device.is_compatible("fsl,imx6q-ldb"))
                free_imx6_ldb(assigned);
            else if (!is_ldb || site.has(OutputKind::replaces_clock) || !retune_pll(assigned))
                warn_if_pinned(assigned, is_ldb);
        }
        return changes;
    }

    bool is_on_path(const TreeNode& node) const {
        return std::ranges::any_of(
            path, [&](const Endpoint& output) { return &device_of(*output.device) == &node; });
    }

    /// The LDB can change its rate only on PLL5, and the kernel sets that mux only from this node.
    void free_imx6_ldb(Assignments assigned) {
        const ClockEntry pll{&assigned.node, {imx6_pll5_video_div}};
        const ClockList before = assigned.parents;
        const std::size_t count = before.size();
        const std::uint32_t first = site.device->number("reg").value_or(0);
        for (int channel = 0; channel < request.panel.link.channels; ++channel) {
            const ClockEntry mux{&assigned.node, {imx6_ldb_di0_sel + first + channel}};
            add_once(assigned.clocks, mux);
            assigned.parents.resize(assigned.clocks.size());
            *assigned.parent_of(mux) = pll;
        }
        if (assigned.clocks.size() != count)
            changes.add(assigned.node,
                        clocks_property("assigned-clocks", assigned.clocks, changes));
        if (assigned.parents != before)
            changes.add(assigned.node,
                        clocks_property("assigned-clock-parents", assigned.parents, changes));

        // HDMI and the parallel outputs use PLL5 too, unless the tree moves the IPU's clocks.
        const bool ipu_uses_pll =
            std::ranges::none_of(assigned.clocks, [&](const ClockEntry& clock) {
                return is_imx6_ipu_mux(clock) && *assigned.parent_of(clock) != pll;
            });
        for (const TreeNode& node : tree.nodes()) {
            const ClockEntry* parent = assigned.parent_of(
                {&assigned.node, {imx6_ldb_di0_sel + node.number("reg").value_or(0)}});
            const bool is_other_channel = node.parent == &output_device && &node != site.device &&
                                          request.panel.link.channels == 1;
            const bool is_ipu_output =
                contains({"fsl,imx-parallel-display", "fsl,imx6q-hdmi", "fsl,imx6dl-hdmi"},
                         node.text("compatible"));
            if ((is_other_channel && parent && *parent == pll) || (is_ipu_output && ipu_uses_pll))
                warn_of_sharing(node, "PLL5");
        }
    }

    static bool is_imx6_ipu_mux(const ClockEntry& clock) {
        return clock.cells.size() == 1 && clock.is(imx6, clock.cells[0]) &&
               clock.cells[0] - imx6_ipu1_di0_pre_sel < 4;
    }

    /// An LDB's serial clock is 7 times its channel's pixel clock, and only divides the PLL's.
    /// Returns false if the node pins no such PLL, or if the PLL has no suitable rate.
    bool retune_pll(Assignments assigned) {
        const std::uint32_t pixel_hz = request.mode.clock_khz * 1000;
        const std::uint64_t serial_hz = 7ULL * pixel_hz / request.panel.link.channels;
        // Two channels need an even multiple, so that the pixel clock divides it too.
        const auto suits = [&](std::uint32_t rate) {
            return rate % serial_hz == 0 && rate % pixel_hz == 0;
        };
        const std::vector<std::uint32_t> before = assigned.rates;
        bool tuned = false;
        for (std::size_t i = 0; i < before.size(); ++i) {
            const ClockEntry& clock = assigned.clocks[i];
            std::uint32_t& rate = assigned.rates[i];
            if (rate != 0 && clock.is(imx8mp, imx8mp_video_pll1) && 7ULL * pixel_hz <= UINT32_MAX) {
                rate = suits(rate) ? rate : 7 * pixel_hz;
                tuned = true;
            } else if (rate != 0 && clock.is(imx93, imx93_video_pll)) {
                const auto* listed = std::ranges::find_if(imx93_pll_rates, suits);
                if (listed == imx93_pll_rates.end())
                    return false;
                rate = *listed;
                tuned = true;
            } else if (rate != 0 && clock.is(imx93, imx93_media_disp_pix)) {
                rate = pixel_hz;
            }
        }
        if (!tuned || assigned.rates == before)
            return tuned;
        const auto cell = [](std::uint32_t rate) { return fmt::format("<{}>", rate); };
        changes.add(assigned.node,
                    "assigned-clock-rates = " + join(mapped(assigned.rates, cell)) + ';');
        for (const TreeNode& node : tree.nodes())
            for (const char* output : other_pll_users)
                if (node.is_compatible(output))
                    warn_of_sharing(node, "the video PLL");
        return true;
    }

    void warn_of_sharing(const TreeNode& other, std::string_view pll) {
        if (other.enabled())
            changes.warn("{} shares {} with this output, so the two cannot run at different "
                         "pixel clocks at the same time",
                         other.path(), pll);
    }

    /// Whether the pixel clock may depend on a clock that `holder` assigns.
    bool feeds_path(const ClockEntry& clock, const TreeNode& holder) const {
        if (clock.is(imx8mp, imx8mp_video_pll1) || is_imx6_ipu_mux(clock))
            return true;
        for (const Endpoint& output : path) {
            const TreeNode& device = device_of(*output.device);
            const ClockList used = clock_list(tree, device, "clocks");
            const TreeProperty* names = device.find("clock-names");
            const std::size_t i = std::ranges::find(used, clock) - used.begin();
            if (i < used.size()) {
                const auto each =
                    names ? split(names->bytes, '\0') : std::vector<std::string_view>{};
                return i >= each.size() || !contains_any(each[i], {"axi", "apb", "ahb", "bus",
                                                                   "aclk", "hclk", "pclk_"});
            }
        }
        return is_on_path(holder);
    }

    void warn_if_pinned(const Assignments& assigned, bool is_ldb) {
        bool has_rate = false;
        bool has_parent = false;
        for (std::size_t i = 0; i < assigned.clocks.size(); ++i) {
            if (!assigned.clocks[i].provider || !feeds_path(assigned.clocks[i], assigned.node))
                continue;
            has_rate |= assigned.rates[i] != 0;
            // An LDB on i.MX8MP or i.MX93 selects the video PLL as a parent, which pins no rate.
            has_parent |= assigned.parents[i].provider && !(is_ldb && is_on_path(assigned.node));
        }
        if ((has_rate || has_parent) && !site.has(OutputKind::replaces_clock))
            changes.warn("{} pins a clock of the display path with {}, so the pixel clock may not "
                         "be {} MHz. Check with `panelctl measure`",
                         assigned.node.path(),
                         has_rate ? "assigned-clock-rates" : "assigned-clock-parents",
                         format_number(request.mode.clock_mhz()));
    }
};

} // namespace

Changes plan_clocks(const FitRequest& request, const Site& site) {
    return ClockPlanner{{request, site}}.plan();
}

} // namespace panelctl
