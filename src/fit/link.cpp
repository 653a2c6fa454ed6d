#include "fit/steps.hpp"

namespace panelctl {
namespace {

struct Linker : FitStep {
    using Second = OutputKind::Second;

    const NodeForm& form;
    Strings outputs; ///< A reference to the output's endpoint for each channel.

    LinkPlan plan() {
        std::vector sites{site};
        if (panel.link.channels == 1)
            drop_second_channel();
        else if (const auto second = second_site())
            sites.push_back(*second);
        const bool is_linked = keeps_link(sites.size());
        const FormatPlan format = plan_format(request, site, form);
        for (std::size_t channel = 0; channel < sites.size(); ++channel) {
            enable_path(sites[channel]);
            if (!is_linked)
                link(sites[channel], format.endpoint_properties, channel);
            else if (sites[channel].endpoint)
                changes.add(*sites[channel].endpoint, format.endpoint_properties);
        }
        for (const Endpoint& output : site.old ? site.old->outputs : std::vector<Endpoint>{})
            if (output.node != sites.front().endpoint && output.node != sites.back().endpoint)
                unlink(output);
        changes.merge(format.changes);
        changes.carried.insert("channels");
        if (!form.encoder)
            return {changes, format.panel_properties, outputs};
        changes.add(encoder_node(panel, outputs.at(0), changes));
        return {changes, format.panel_properties, {'&' + new_label(panel, "encoder_out")}};
    }

    bool has(Second way) const { return site.kind && site.kind->second == way; }

    bool is_replaced(const TreeNode& node) const {
        return &node == site.decoder || (site.old && &node == site.old->panel);
    }

    /// Whether the panel's node needs no new ports.
    bool keeps_link(std::size_t count) const {
        if (!site.has_graph() || form.binding == &Binding::output_timings)
            return true;
        if (!form.edited || form.encoder || site.decoder || site.old->outputs.size() != count)
            return false;
        if (count == 2)
            return ports_of(*form.edited).front()->find("dual-lvds-odd-pixels") &&
                   request.board.endpoints.size() < 2;
        return form.edited->child("port") || form.binding == site.old_binding();
    }

    /// Where the output's driver would send the even pixels.
    std::optional<Site> neighbour() const {
        const TreeNode& device = *site.device;
        if (has(Second::next_port) || has(Second::port_2))
            return site_at(tree, device, has(Second::port_2) ? 2 : site.port + 1);
        const TreeNode* other = nullptr;
        if (has(Second::split) && device.number("reg") == 0U)
            other = device.parent->child("lvds-channel@1");
        for (const char* name : {"renesas,companion", "ti,companion-oldi"})
            if (has(Second::companion) && device.find(name))
                other = tree.follow(device, name);
        return other ? std::optional(site_at(tree, *other, site.port)) : std::nullopt;
    }

    /// The enabled device, other than the old panel, that an output feeds.
    const TreeNode* other_sink(const Site& place) const {
        const auto remote = place.far_end(tree);
        return remote && remote->device->enabled() && !is_replaced(*remote->device) &&
                       place.device->enabled()
                   ? remote->device
                   : nullptr;
    }

    /// Nothing if the driver feeds both channels from one link in the tree.
    std::optional<Site> second_site() {
        const Strings& named = request.board.endpoints;
        if (site.old && site.old->channels == 2 && named.size() < 2 && !has(Second::split)) {
            if (site.old->outputs.size() < 2)
                return std::nullopt;
            const Endpoint& was = site.old->outputs[1];
            return Site{was.device, was.port, was.node};
        }
        std::optional<Site> second = neighbour();
        if (!second)
            throw bad_input("{} has two channels, and no second one is known beside {}",
                            panel.model, site.describe())
                .advise("Use an output that has one.");
        if (named.size() == 2)
            second = named_site(request, named[1]);
        if (second->device == site.device && second->port == site.port)
            throw bad_input("--endpoint: {} and {} are one output", named.front(), named.back());
        if (const TreeNode* sink = other_sink(*second))
            throw bad_input("{} has two channels, and the second beside {} feeds {}", panel.model,
                            site.describe(), sink->path());
        if (!has(Second::split))
            return second;
        if (!site.device->parent->find("fsl,dual-channel"))
            changes.add(*site.device->parent, "fsl,dual-channel;");
        return std::nullopt;
    }

    void drop_second_channel() {
        const TreeNode& device = *site.device;
        if (!site.kind)
            return;
        changes.unset(*device.parent, "fsl,dual-channel");
        for (const char* name : {"dual-channel", "rockchip,dual-channel", "ti,companion-oldi"})
            changes.unset(device, name);
        const auto second = neighbour();
        if (!second || !(has(Second::port_2) || site.has(OutputKind::needs_sink)))
            return;
        for (const char* name : {"ti,companion-oldi", "ti,secondary-oldi"})
            changes.unset(*second->device, name);
        if (const TreeNode* sink = other_sink(*second))
            changes.warn("{} shows the same mode as this panel, since one video port feeds both",
                         sink->path());
        else if (has(Second::port_2) && second->endpoint) // Its presence alone selects two links.
            changes.remove(*second->endpoint->parent);
        else if (second->device != &device && second->device->enabled())
            changes.set(*second->device, "status", "disabled");
    }

    /// An output that fed the old panel, and does not feed the new one.
    void unlink(const Endpoint& output) {
        changes.unset(*output.node, "remote-endpoint");
        if (output.device != site.device && site.has(OutputKind::needs_sink))
            changes.set(*output.device, "status", "disabled");
    }

    void enable_path(const Site& place) {
        const std::vector<Endpoint> path = place.path(tree);
        for (const Endpoint& output : path) {
            if (output.device->enabled())
                continue;
            changes.enable(*output.device);
            if (const std::string name = known_compatible(device_of(*output.device)); !name.empty())
                changes.compatibles.insert(name);
            for (const char* helper : {"phys", "iommus"})
                if (const TreeNode* node = tree.follow(*output.device, helper))
                    changes.enable(*node);
        }
        const auto kind = output_at(tree, *path.back().device, path.back().port);
        if (kind && !kind->has(OutputKind::controller) && !(place.old && place.old->live()))
            changes.warn("no enabled display controller is linked to the input of {}",
                         path.back().device->path());
    }

    void link(const Site& place, Strings statements, std::size_t channel) {
        const std::string sink =
            form.encoder ? new_label(panel, "encoder_in") : input_label(panel, channel);
        statements.insert(statements.begin(), fmt::format("remote-endpoint = <&{}>;", sink));
        if (!place.endpoint)
            return draw_endpoint(place, statements, channel);

        if (const auto remote = place.far_end(tree); remote && !is_replaced(*remote->device)) {
            if (remote->device->enabled())
                changes.warn("{} is no longer linked to {}", remote->device->path(),
                             place.device->path());
            if (remote->device->enabled() || !request.overlay)
                changes.unset(*remote->node, "remote-endpoint");
        }
        outputs.push_back(changes.refer(*place.endpoint));
        changes.add(*place.endpoint, statements);
    }

    /// Adds the output's endpoint, with as much of its port as the tree lacks.
    void draw_endpoint(const Site& place, Strings statements, std::size_t channel) {
        const TreeNode* holder = place.device->child("ports");
        const TreeNode* port = nullptr;
        for (const TreeNode* each : ports_of(*place.device))
            port = port_number(*each) == place.port ? each : port;
        const bool numbered = holder || place.port != 0 || !ports_of(*place.device).empty();
        const bool needs_holder = numbered && !holder && place.device->number("#size-cells") != 0U;

        const std::string label = new_label(panel, channel == 0 ? "out" : "out_even");
        const bool addressed = port && port->find("#address-cells");
        if (addressed)
            statements.insert(statements.begin(), "reg = <0>;");
        std::string text =
            node_source(label + (addressed ? ": endpoint@0" : ": endpoint"), statements);
        if (!port)
            text = numbered ? node_source(fmt::format("port@{}", place.port),
                                          {fmt::format("reg = <{}>;", place.port), text})
                            : node_source("port", {text});
        if (!port && needs_holder)
            text = node_source("ports", {"#address-cells = <1>;", "#size-cells = <0>;", text});
        changes.add(port ? *port : holder ? *holder : *place.device, text);
        outputs.push_back('&' + label);
    }
};

} // namespace

LinkPlan plan_link(const FitRequest& request, const Site& site, const NodeForm& form) {
    return Linker{{request, site}, form}.plan();
}

} // namespace panelctl
