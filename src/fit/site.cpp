#include "fit/site.hpp"

#include "base/error.hpp"

#include <algorithm>
#include <set>

namespace panelctl {
namespace {

struct Choice {
    /// The better first. Those of the last kind are taken only by name.
    enum class Rank { live_panel, idle_panel, free, other };

    Site site;
    Rank rank;
    std::string name; ///< For --endpoint.
    std::string remark;
};

using Rank = Choice::Rank;

bool is_ours_to_link(std::optional<Link::Type> type) {
    return !type || !set_up_by_kernel(*type);
}

Choice panel_choice(const DeviceTree& tree, const PanelChain& chain) {
    Site site =
        site_at(tree, *chain.sources.back(), chain.outputs.empty() ? 0 : chain.outputs[0].port);
    site.endpoint = chain.outputs.empty() ? nullptr : chain.outputs[0].node;
    site.old = chain;
    return {site,
            !is_ours_to_link(chain.link) ? Rank::other
            : chain.live()               ? Rank::live_panel
                                         : Rank::idle_panel,
            chain.panel->path(),
            fmt::format("replaces {} on {}{}", chain.panel->text("compatible"), site.device->path(),
                        chain.live() ? "" : ", now disabled")};
}

/// Nothing if the output leads on to another that can take a panel.
std::optional<Choice> output_choice(const DeviceTree& tree, const PartReader& parts,
                                    const TreeNode& device, const OutputKind& kind) {
    Choice choice{site_at(tree, device, kind.port), Rank::free, device.path(),
                  fmt::format("a free {} output", kind.sends == Link::Type::lvds ? "LVDS" : "RGB")};
    const Site& site = choice.site;
    if (site.endpoint)
        choice.name = site.endpoint->path();
    else if (outputs_of(tree, device).size() > 1)
        choice.name += fmt::format("/ports/port@{}", kind.port);

    const auto remote = site.far_end(tree);
    const TreeNode* sink = remote ? remote->device : nullptr;
    if (sink && sink->enabled() && !outputs_of(tree, *sink).empty())
        return std::nullopt;
    if (sink && sink->enabled()) {
        choice.rank = Rank::other;
        choice.remark = "unlinks " + sink->path();
    } else if (!device.enabled()) {
        choice.rank = Rank::other;
        choice.remark += ", now disabled";
    }
    // Vendors leave a panel disabled for the bootloader to pick, and its wiring still holds.
    if (sink && !sink->enabled() && ports_of(*sink).size() == 1 &&
        (sink->find("backlight") || lower(sink->name).find("panel") != std::string::npos))
        choice.site.old = read_chain(tree, parts, *sink);
    return choice;
}

/// The best first.
std::vector<Choice> all_choices(const DeviceTree& tree, const PartReader& parts) {
    std::vector<Choice> choices;
    std::set<const TreeNode*> taken; // Endpoints, and devices that have none.
    for (const PanelChain& chain : find_panels(tree)) {
        if (chain.sources.empty())
            continue;
        choices.push_back(panel_choice(tree, chain));
        taken.insert(chain.outputs.empty() ? chain.sources.back() : nullptr);
        for (const Endpoint& output : chain.outputs)
            taken.insert(output.node);
    }
    taken.erase(nullptr);
    for (const TreeNode& node : tree.nodes())
        for (const OutputKind& kind : outputs_of(tree, node))
            if (!node.deleted && is_ours_to_link(kind.sends) && !taken.contains(&node))
                if (const auto choice = output_choice(tree, parts, node, kind);
                    choice && !taken.contains(choice->site.endpoint))
                    choices.push_back(*choice);
    std::stable_sort(choices.begin(), choices.end(),
                     [](const Choice& a, const Choice& b) { return a.rank < b.rank; });
    return choices;
}

Error with_choices(const Error& error, const std::vector<Choice>& choices) {
    constexpr std::size_t most = 20;
    std::string list;
    for (std::size_t i = 0; i < std::min(choices.size(), most); ++i)
        list += fmt::format("\n  --endpoint {}   ({})", choices[i].name, choices[i].remark);
    if (choices.size() > most)
        list += fmt::format("\n  and {} more", choices.size() - most);
    return list.empty() ? error.advise("Name the controller's endpoint with --endpoint.")
                        : error.advise("Choose one:{}", list);
}

Site site_among(const DeviceTree& tree, const std::vector<Choice>& all, const std::string& wanted) {
    const TreeNode* node = tree.resolve(wanted);
    std::vector<Choice> named;
    for (const Choice& choice : all) {
        const Site& site = choice.site;
        if (choice.name == wanted)
            return site;
        if (node && ((site.endpoint ? site.endpoint : site.device)->is_within(*node) ||
                     (site.old && site.old->panel == node)))
            named.push_back(choice);
    }
    if (named.size() == 1)
        return named.front().site;
    if (!named.empty())
        throw with_choices(bad_input("--endpoint: {} has several outputs", wanted), named);
    if (!node || node->deleted || node->depth < 3 || !lower(node->name).starts_with("endpoint"))
        throw with_choices(
            bad_input("--endpoint: {} has no output \"{}\"", tree.root().place, wanted), all);
    const Endpoint endpoint = endpoint_at(*node);
    Site site = site_at(tree, *endpoint.device, endpoint.port);
    if (site.kind && endpoint.port < site.kind->port)
        throw with_choices(bad_input("--endpoint: {} is an input", wanted), all);
    site.endpoint = node;
    return site;
}

Site likeliest_site(const DeviceTree& tree, const std::vector<Choice>& choices) {
    const std::string& file = tree.root().place;
    if (choices.empty() || choices[0].rank == Rank::other)
        throw with_choices(
            bad_input("{} has no RGB or LVDS panel, and no such output that is free and enabled",
                      file),
            choices);
    if (choices.size() > 1 && choices[1].rank == choices[0].rank)
        throw with_choices(bad_input("{} has more than one place for the panel", file), choices);
    // A controller that feeds DSI has an RGB output too, which is seldom wired to anything.
    if (choices[0].rank == Rank::free &&
        std::any_of(choices.begin(), choices.end(), [](const Choice& choice) {
            return choice.site.old && !is_ours_to_link(choice.site.old->link);
        }))
        throw with_choices(bad_input("{} has a DSI or eDP panel already", file), choices);
    return choices[0].site;
}

/// The LVDS output that feeds a decoder, in the decoder's place.
Site before_decoder(const DeviceTree& tree, const Site& site) {
    const auto source = site_at(tree, *site.device, 0).far_end(tree);
    if (!source)
        throw bad_input("nothing is linked to the input of {}", site.describe());
    Site before{source->device, source->port,
                source->node,   output_at(tree, *source->device, source->port),
                site.old,       site.device};
    if (before.old)
        before.old->outputs = {*source};
    return before;
}

} // namespace

Link::Type Site::sends(const Panel& panel) const {
    const auto of_old = old ? old->link : std::nullopt;
    if (of_old && (!kind || set_up_by_kernel(*of_old)))
        return *of_old;
    return kind ? kind->sends : panel.link.type;
}

std::optional<Endpoint> Site::far_end(const DeviceTree& tree) const {
    return endpoint ? remote_of(tree, {endpoint, device, port}) : std::nullopt;
}

std::string Site::describe() const {
    const TreeNode* named = device->find("compatible") ? device : device->parent;
    return fmt::format("{} ({})", device->path(), named ? named->text("compatible") : "");
}

Site site_at(const DeviceTree& tree, const TreeNode& device, unsigned port) {
    Site site{&device, port, nullptr, output_at(tree, device, port)};
    // Drivers look for their panel on a port's endpoint 0.
    for (const Endpoint& endpoint : endpoints_of(device))
        if (endpoint.port == port && endpoint.node->number("reg").value_or(0) == 0)
            site.endpoint = endpoint.node;
    return site;
}

Site named_site(const FitRequest& request, const std::string& name) {
    return site_among(request.tree, all_choices(request.tree, request.parts), name);
}

Site choose_site(const FitRequest& request) {
    const Strings& named = request.board.endpoints;
    const Site site = named.empty()
                          ? likeliest_site(request.tree, all_choices(request.tree, request.parts))
                          : named_site(request, named.front());
    const bool is_lvds = request.panel.link.type == Link::Type::lvds;
    return is_lvds && site.device->is_compatible("lvds-decoder")
               ? before_decoder(request.tree, site)
               : site;
}

void require_drivable(const FitRequest& request, const Site& site) {
    using enum OutputKind::Trait;
    const Panel& panel = request.panel;
    const Link::Type sent = site.sends(panel);
    const bool is_lvds = panel.link.type == Link::Type::lvds;
    const auto refuse = [&](std::string_view reason) {
        return bad_input("{} cannot drive {}: {}", site.describe(), panel.model, reason);
    };
    if (set_up_by_kernel(sent))
        throw refuse(sent == Link::Type::dsi ? "it sends DSI" : "it sends eDP");
    if (!is_lvds && sent == Link::Type::lvds)
        throw refuse("it sends LVDS, and the panel takes parallel RGB");
    if (site.has(television))
        throw refuse("it sends only television's modes");
    if (site.endpoint && site.endpoint->find("datapairs"))
        throw refuse("this port sends TI's serial SDI");
    if (!is_lvds && site.has(needs_bus_format))
        throw refuse("its driver needs a bus format, and panel-dpi states none")
            .advise("Add the panel to the kernel with --format panel-simple.");
    if (const auto& kind = site.kind;
        kind && kind->most_width != 0 &&
        (panel.width() > kind->most_width || panel.height() > kind->most_height))
        throw refuse(fmt::format("its driver ends at {}x{}", kind->most_width, kind->most_height));
    if (panel.link.channels == 2 && sent == Link::Type::parallel)
        throw refuse("it sends parallel RGB, and an lvds-encoder has only one channel");
}

} // namespace panelctl
