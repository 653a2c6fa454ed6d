#include "fit/steps.hpp"

namespace panelctl {
namespace {

class Linker {
public:
    Linker(const FitRequest& request, const Site& site, const NodeForm& form)
        : request_(request), panel_(request.panel), tree_(request.tree), site_(site), form_(form),
          changes_(request) {}

    LinkPlan plan() {
        std::vector sites{site_};
        if (panel_.link.channels == 1)
            drop_second_channel();
        else if (const auto second = second_site())
            sites.push_back(*second);
        const bool is_linked = keeps_link(sites.size());
        const FormatPlan format = plan_format(request_, site_, form_);
        for (std::size_t channel = 0; channel < sites.size(); ++channel) {
            enable_path(sites[channel]);
            if (!is_linked)
                link(sites[channel], format.endpoint_properties, channel);
            else if (sites[channel].endpoint)
                changes_.add(*sites[channel].endpoint, format.endpoint_properties);
        }
        for (const Endpoint& output : site_.old ? site_.old->outputs : std::vector<Endpoint>{})
            if (output.node != sites.front().endpoint && output.node != sites.back().endpoint)
                unlink(output);
        changes_.merge(format.changes);
        changes_.carried.insert("channels");
        if (!form_.encoder)
            return {changes_, format.panel_properties, outputs_};
        changes_.add(encoder_node(panel_, outputs_.at(0), changes_));
        return {changes_, format.panel_properties, {'&' + new_label(panel_, "encoder_out")}};
    }

private:
    using Second = OutputKind::Second;

    bool has(Second way) const { return site_.kind && site_.kind->second == way; }

    bool is_replaced(const TreeNode& node) const {
        return &node == site_.decoder || (site_.old && &node == site_.old->panel);
    }

    /// Whether the panel's node needs no new ports.
    bool keeps_link(std::size_t count) const {
        if (!site_.has_graph() || form_.binding == &Binding::output_timings)
            return true;
        if (!form_.edited || form_.encoder || site_.decoder || site_.old->outputs.size() != count)
            return false;
        if (count == 2)
            return ports_of(*form_.edited).front()->find("dual-lvds-odd-pixels") &&
                   request_.board.endpoints.size() < 2;
        return form_.edited->child("port") || form_.binding == site_.old_binding();
    }

    /// Where the output's driver would send the even pixels.
    std::optional<Site> neighbour() const {
        const TreeNode& device = *site_.device;
        if (has(Second::next_port) || has(Second::port_2))
            return site_at(tree_, device, has(Second::port_2) ? 2 : site_.port + 1);
        const TreeNode* other = nullptr;
        if (has(Second::split) && device.number("reg") == 0U)
            other = device.parent->child("lvds-channel@1");
        for (const char* name : {"renesas,companion", "ti,companion-oldi"})
            if (has(Second::companion) && device.find(name))
                other = tree_.follow(device, name);
        return other ? std::optional(site_at(tree_, *other, site_.port)) : std::nullopt;
    }

    /// The enabled device, other than the old panel, that an output feeds.
    const TreeNode* other_sink(const Site& site) const {
        const auto remote = site.far_end(tree_);
        return remote && remote->device->enabled() && !is_replaced(*remote->device) &&
                       site.device->enabled()
                   ? remote->device
                   : nullptr;
    }

    /// Nothing if the driver feeds both channels from one link in the tree.
    std::optional<Site> second_site() {
        const Strings& named = request_.board.endpoints;
        if (site_.old && site_.old->channels == 2 && named.size() < 2 && !has(Second::split)) {
            if (site_.old->outputs.size() < 2)
                return std::nullopt;
            const Endpoint& was = site_.old->outputs[1];
            return Site{was.device, was.port, was.node};
        }
        std::optional<Site> second = neighbour();
        if (!second)
            throw bad_input("{} has two channels, and no second one is known beside {}",
                            panel_.model, site_.describe())
                .advise("Use an output that has one.");
        if (named.size() == 2)
            second = named_site(request_, named[1]);
        if (second->device == site_.device && second->port == site_.port)
            throw bad_input("--endpoint: {} and {} are one output", named.front(), named.back());
        if (const TreeNode* sink = other_sink(*second))
            throw bad_input("{} has two channels, and the second beside {} feeds {}", panel_.model,
                            site_.describe(), sink->path());
        if (!has(Second::split))
            return second;
        if (!site_.device->parent->find("fsl,dual-channel"))
            changes_.add(*site_.device->parent, "fsl,dual-channel;");
        return std::nullopt;
    }

    void drop_second_channel() {
        const TreeNode& device = *site_.device;
        if (!site_.kind)
            return;
        changes_.unset(*device.parent, "fsl,dual-channel");
        for (const char* name : {"dual-channel", "rockchip,dual-channel", "ti,companion-oldi"})
            changes_.unset(device, name);
        const auto second = neighbour();
        if (!second || !(has(Second::port_2) || site_.has(OutputKind::needs_sink)))
            return;
        for (const char* name : {"ti,companion-oldi", "ti,secondary-oldi"})
            changes_.unset(*second->device, name);
        if (const TreeNode* sink = other_sink(*second))
            changes_.warn("{} shows the same mode as this panel, since one video port feeds both",
                          sink->path());
        else if (has(Second::port_2) && second->endpoint) // Its presence alone selects two links.
            changes_.remove(*second->endpoint->parent);
        else if (second->device != &device && second->device->enabled())
            changes_.set(*second->device, "status", "disabled");
    }

    /// An output that fed the old panel, and does not feed the new one.
    void unlink(const Endpoint& output) {
        changes_.unset(*output.node, "remote-endpoint");
        if (output.device != site_.device && site_.has(OutputKind::needs_sink))
            changes_.set(*output.device, "status", "disabled");
    }

    void enable_path(const Site& site) {
        const std::vector<Endpoint> path = site.path(tree_);
        for (const Endpoint& output : path) {
            if (output.device->enabled())
                continue;
            changes_.enable(*output.device);
            if (const std::string name = known_compatible(device_of(*output.device)); !name.empty())
                changes_.compatibles.insert(name);
            for (const char* helper : {"phys", "iommus"})
                if (const TreeNode* node = tree_.follow(*output.device, helper))
                    changes_.enable(*node);
        }
        const auto kind = output_at(tree_, *path.back().device, path.back().port);
        if (kind && !kind->has(OutputKind::controller) && !(site.old && site.old->live()))
            changes_.warn("no enabled display controller is linked to the input of {}",
                          path.back().device->path());
    }

    void link(const Site& site, Strings statements, std::size_t channel) {
        const std::string sink =
            form_.encoder ? new_label(panel_, "encoder_in") : input_label(panel_, channel);
        statements.insert(statements.begin(), fmt::format("remote-endpoint = <&{}>;", sink));
        if (!site.endpoint)
            return draw_endpoint(site, statements, channel);

        if (const auto remote = site.far_end(tree_); remote && !is_replaced(*remote->device)) {
            if (remote->device->enabled())
                changes_.warn("{} is no longer linked to {}", remote->device->path(),
                              site.device->path());
            if (remote->device->enabled() || !request_.overlay)
                changes_.unset(*remote->node, "remote-endpoint");
        }
        outputs_.push_back(changes_.refer(*site.endpoint));
        changes_.add(*site.endpoint, statements);
    }

    /// Adds the output's endpoint, with as much of its port as the tree lacks.
    void draw_endpoint(const Site& site, Strings statements, std::size_t channel) {
        const TreeNode* holder = site.device->child("ports");
        const TreeNode* port = nullptr;
        for (const TreeNode* each : ports_of(*site.device))
            port = port_number(*each) == site.port ? each : port;
        const bool numbered = holder || site.port != 0 || !ports_of(*site.device).empty();
        const bool needs_holder = numbered && !holder && site.device->number("#size-cells") != 0U;

        const std::string label = new_label(panel_, channel == 0 ? "out" : "out_even");
        const bool addressed = port && port->find("#address-cells");
        if (addressed)
            statements.insert(statements.begin(), "reg = <0>;");
        std::string text =
            node_source(label + (addressed ? ": endpoint@0" : ": endpoint"), statements);
        if (!port)
            text = numbered ? node_source(fmt::format("port@{}", site.port),
                                          {fmt::format("reg = <{}>;", site.port), text})
                            : node_source("port", {text});
        if (!port && needs_holder)
            text = node_source("ports", {"#address-cells = <1>;", "#size-cells = <0>;", text});
        changes_.add(port ? *port : holder ? *holder : *site.device, text);
        outputs_.push_back('&' + label);
    }

    const FitRequest& request_;
    const Panel& panel_;
    const DeviceTree& tree_;
    const Site& site_;
    const NodeForm& form_;
    Changes changes_;
    Strings outputs_; ///< A reference to the output's endpoint for each channel.
};

} // namespace

LinkPlan plan_link(const FitRequest& request, const Site& site, const NodeForm& form) {
    return Linker(request, site, form).plan();
}

} // namespace panelctl
