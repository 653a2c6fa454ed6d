#include "fit/site.hpp"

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

constexpr std::string_view without_tree =
    "Without --tree, --format dts writes nodes that you can adapt to the board.";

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
        (sink->find("backlight") || has_part(lower(sink->name), "panel")))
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
            if (!node.deleted && is_ours_to_link(kind.sends) && !kind.has(OutputKind::internal) &&
                !taken.contains(&node))
                if (const auto choice = output_choice(tree, parts, node, kind);
                    choice && !taken.contains(choice->site.endpoint))
                    choices.push_back(*choice);
    std::ranges::stable_sort(choices, {}, &Choice::rank);
    return choices;
}

Error with_choices(const Error& error, const std::vector<Choice>& choices) {
    const auto flag = [](const Choice& choice) {
        return fmt::format("--endpoint {}   ({})", choice.name, choice.remark);
    };
    if (choices.empty())
        return error.advise("It has no display output that panelctl knows. {}", without_tree);
    const bool is_pi = std::ranges::any_of(choices, [](const Choice& choice) {
        return choice.site.has(OutputKind::only_panel_dpi) && !choice.site.old;
    });
    return error.advise("{}Choose one:\n  {}",
                        is_pi ? "A Raspberry Pi's firmware adds the panel from config.txt, for "
                                "which --format rpi writes the lines. "
                              : "",
                        join(first_few(mapped(choices, flag), 20), "\n  "));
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

Site likeliest_site(const FitRequest& request) {
    const std::string& file = request.tree.root().place;
    std::vector<Choice> choices = all_choices(request.tree, request.parts);
    // Within a rank, an output that sends the panel's own kind of link comes first.
    const auto order = [&](const Choice& choice) {
        return std::pair(choice.rank, choice.site.sends(request.panel) != request.panel.link.type);
    };
    std::ranges::stable_sort(choices, {}, order);
    if (choices.empty() || choices[0].rank == Rank::other)
        throw with_choices(
            bad_input("{} has no RGB or LVDS panel, and no such output that is free and enabled",
                      file),
            choices);
    if (choices.size() > 1 && order(choices[1]) == order(choices[0]))
        throw with_choices(bad_input("{} has more than one place for the panel", file), choices);
    // A controller that feeds DSI has an RGB output too, which is seldom wired to anything.
    if (choices[0].rank == Rank::free && std::ranges::any_of(choices, [](const Choice& choice) {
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

/// NXP's i.MX8MP driver sends one of two clocks, whatever the mode asks for.
void check_clock_sent(const FitRequest& request, const Site& site, ExportNotes& notes) {
    Mode sent = request.mode;
    sent.clock_khz = site.kind->clock_sent_khz(sent.clock_khz, request.panel.link.channels);
    if (sent == request.mode)
        return;
    const std::string cause =
        fmt::format("NXP's driver for {} replaces the pixel clock with {} MHz", site.describe(),
                    format_number(sent.clock_mhz()));
    const Strings problems = violations(request.panel, sent);
    if (!problems.empty() && !request.force)
        throw outside_datasheet("{}, which the datasheet forbids: {}", cause, problems.front())
            .advise("If the board's vendor has removed that from the driver, give --force.");
    notes.warn("{}, unless the board's vendor has removed that. Check with `panelctl measure`",
               cause);
}

} // namespace

Link::Type Site::sends(const Panel& panel) const {
    const auto of_old = old ? old->link : std::nullopt;
    if (of_old && (!kind || set_up_by_kernel(*of_old)))
        return *of_old;
    return kind ? kind->sends : panel.link.type;
}

std::vector<Endpoint> Site::path(const DeviceTree& tree) const {
    std::vector<Endpoint> path{{endpoint, device, port}};
    while (path.size() < 8) {
        const std::vector<Endpoint> inputs = inputs_of(tree, path.back());
        const auto* enabled = find_first(inputs, [](auto& one) { return one.device->enabled(); });
        if (!enabled && inputs.size() != 1)
            break;
        path.push_back(enabled ? *enabled : inputs.front());
    }
    return path;
}

std::optional<Endpoint> Site::far_end(const DeviceTree& tree) const {
    return endpoint ? remote_of(tree, {endpoint, device, port}) : std::nullopt;
}

std::string Site::describe() const {
    return fmt::format("{} ({})", device->path(), device_of(*device).text("compatible"));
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
    const Site site = named.empty() ? likeliest_site(request) : named_site(request, named.front());
    const bool is_lvds = request.panel.link.type == Link::Type::lvds;
    return is_lvds && site.device->is_compatible("lvds-decoder")
               ? before_decoder(request.tree, site)
               : site;
}

void require_drivable(const FitRequest& request, const Site& site, ExportNotes& notes) {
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
        throw refuse("it sends only television modes");
    if (site.endpoint && site.endpoint->find("datapairs"))
        throw refuse("this port sends TI's serial SDI");
    if (const auto& kind = site.kind;
        kind && kind->max_width != 0 &&
        (panel.width() > kind->max_width || panel.height() > kind->max_height))
        throw refuse(
            fmt::format("its driver supports at most {}x{}", kind->max_width, kind->max_height));
    if (panel.link.channels == 2 && sent == Link::Type::parallel)
        throw refuse("it sends parallel RGB, and an lvds-encoder has only one channel");
    for (const Endpoint& output : site.path(request.tree))
        if (request.kernel)
            request.kernel->require(known_compatible(device_of(*output.device)),
                                    output.device->path());

    if (!site.kind && !(site.old && site.old->channels == panel.link.channels))
        throw bad_input("{} is not a display output that panelctl knows, so a fit can only replace "
                        "the timing of a panel that is on it, with the same number of channels",
                        site.describe())
            .advise("{}", without_tree);
    if (!site.kind)
        return notes.warn("{} is not a display output that panelctl knows, so its node is left as "
                          "it is. Look in its binding for a mapping, a bus width or a clock that "
                          "it sets itself",
                          site.describe());
    if (const int most = site.kind->max_khz; most != 0 && request.mode.clock_khz > most)
        throw refuse(fmt::format("its driver supports at most {} MHz", most / 1000));
    check_clock_sent(request, site, notes);
}

} // namespace panelctl
