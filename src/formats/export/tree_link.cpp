#include "formats/export/tree_fit.hpp"

#include "formats/export/writers.hpp"

namespace panelctl {
namespace {

using enum OutputKind::Trait;

class Linker {
public:
    Linker(ExportRequest& request, Site site, Joints& joints, Export& out)
        : request_(request), panel_(request.panel), joints_(joints), out_(out),
          patch_(*joints.patch), tree_(patch_.tree()), site_(std::move(site)) {}

    void run() {
        if (site_.old)
            remove_panel(*site_.old);
        if (is_lvds() && site_.device->is_compatible("lvds-decoder"))
            bypass_decoder();
        require_possible();
        joints_.encoder = is_lvds() && sends() == Link::Type::parallel && joints_.has_port &&
                          !has(takes_no_bridge);
        settle_mapping();
        warn_of_signals();

        std::vector sites{site_};
        if (panel_.link.channels == 2)
            sites.push_back(second_site());
        for (std::size_t channel = 0; channel < sites.size() && joints_.has_port; ++channel)
            link(sites[channel], channel);
        for (const Endpoint& output : site_.old ? site_.old->outputs : std::vector<Endpoint>{})
            if (output.node != sites.front().endpoint && output.node != sites.back().endpoint)
                patch_.unset(*output.node, "remote-endpoint");
        set_up_output();
    }

private:
    bool is_lvds() const { return panel_.link.type == Link::Type::lvds; }
    bool has(OutputKind::Trait trait) const { return site_.kind && site_.kind->has(trait); }
    bool has(OutputKind::Setting setting) const {
        return site_.kind && site_.kind->setting == setting;
    }

    /// Of a device that is not in the table, the old panel may tell.
    Link::Type sends() const {
        const auto of_old = site_.old ? site_.old->link : std::nullopt;
        if (of_old && (!site_.kind || set_up_by_kernel(*of_old)))
            return *of_old;
        return site_.kind ? site_.kind->sends : panel_.link.type;
    }

    std::string output() const {
        const TreeNode* named =
            site_.device->find("compatible") ? site_.device : site_.device->parent;
        return fmt::format("{} ({})", site_.device->path(), named ? named->text("compatible") : "");
    }

    template <class... Args>
    void warn(fmt::format_string<Args...> format, Args&&... args) {
        out_.warnings.push_back(fmt::format(format, std::forward<Args>(args)...));
    }

    void remove_panel(const PanelChain& old) {
        const TreeNode& node = *old.panel;
        patch_.retire(node);
        joints_.has_port = !old.outputs.empty();
        // A panel with an address is on a bus, where the generic drivers would not find it.
        if (node.depth == 1 && !node.find("reg") && patch_.is_deleted(node))
            joints_.panel_name = node.name;
        const std::string label = new_label(panel_, "panel");
        for (const TreeNode* user : patch_.parts().users(node))
            if (const TreeProperty* pointer = panel_pointer(tree_, *user, node))
                patch_.add(*user, fmt::format("{} = <&{}>;", pointer->name, label));
        const TreeNode* aliases = tree_.root().child("aliases");
        if (!aliases || !joints_.panel_name.empty() || patch_.is_overlay())
            return;
        for (const TreeProperty* alias : aliases->ordered_properties())
            if (alias->bytes == node.path() + '\0')
                patch_.add(*aliases, fmt::format("{} = &{};", alias->name, label));
    }

    void bypass_decoder() {
        const Site input = site_at(tree_, *site_.device, 0);
        const auto source =
            input.endpoint ? remote_of(tree_, {input.endpoint, input.device, 0}) : std::nullopt;
        if (!source)
            throw bad_input("nothing is linked to the input of {}", output());
        warn("{} turns LVDS into RGB, and is taken out. Wire the panel to the LVDS link before it",
             site_.device->path());
        patch_.retire(*site_.device);
        site_ = {source->device, source->port, source->node,
                 output_at(tree_, *source->device, source->port), site_.old};
        if (site_.old)
            site_.old->outputs.clear();
    }

    void require_possible() {
        const auto refuse = [&](std::string_view reason) {
            return bad_input("{} cannot drive {}: {}", output(), panel_.model, reason);
        };
        if (set_up_by_kernel(sends()))
            throw refuse(sends() == Link::Type::dsi ? "it sends DSI" : "it sends eDP");
        if (!is_lvds() && sends() == Link::Type::lvds)
            throw refuse("it sends LVDS, and the panel takes parallel RGB");
        if (has(television))
            throw refuse("it sends only television's modes");
        if (site_.endpoint && site_.endpoint->find("datapairs"))
            throw refuse("this port sends TI's serial SDI");
        if (!is_lvds() && has(needs_bus_format))
            throw refuse("its driver needs a bus format, and panel-dpi states none")
                .advise("Add the panel to the kernel with --format panel-simple.");
        if (const auto& kind = site_.kind;
            kind && kind->most_width != 0 &&
            (panel_.width() > kind->most_width || panel_.height() > kind->most_height))
            throw refuse(
                fmt::format("its driver ends at {}x{}", kind->most_width, kind->most_height));
        if (panel_.link.channels == 2 && sends() == Link::Type::parallel)
            throw refuse("it sends parallel RGB, and an lvds-encoder has only one channel");
        if (!site_.kind)
            warn("{} is not a known controller, so only the link was made. Look in its binding for "
                 "a mapping or a width of its own",
                 output());
    }

    /// A transmitter's wiring sets the mapping, and the old panel's node is the only record of it.
    void settle_mapping() {
        std::string& mapping = request_.board.mapping;
        if (!is_lvds())
            return;
        if (has(fixed_mapping) && mapping.empty() && site_.old &&
            contains(lvds_mappings(), site_.old->mapping)) {
            mapping = site_.old->mapping;
            const Strings& taken = panel_.link.mappings;
            if (!taken.empty() && !contains(taken, mapping) && !request_.force)
                throw outside_datasheet("{} is wired for {}, which {} does not take", output(),
                                        mapping, panel_.model)
                    .advise("If it can be rewired, give the new mapping with --mapping.");
            warn("the mapping stays {}, which the transmitter {} is wired for", mapping, output());
        } else if (has(fixed_mapping) || sends() == Link::Type::parallel) {
            warn(
                "the LVDS transmitter's wiring sets the mapping, and no tree can. If it is not {}, "
                "give the real one with --mapping",
                mapping_sent(request_));
        }
        if (has(vesa_only) && mapping_sent(request_) == "jeida-24")
            throw bad_input("{} cannot send jeida-24", output())
                .advise("Give --mapping vesa-24 or jeida-18.");
    }

    void warn_of_signals() {
        if (!panel_.link.de_high && (has(ignores_de) || (joints_.encoder && has(encoder_hides_de))))
            warn("the driver of {} ignores DE's polarity, and the panel wants it low", output());
        else
            out_.carried.insert("de");
        if (!is_lvds() && has(ignores_edge))
            warn("the driver of {} ignores the clock edge, and the panel samples on the {} one. "
                 "Check with `panelctl pattern transitions`",
                 output(), panel_.link.samples_on_rising_edge ? "rising" : "falling");
        else
            out_.carried.insert("samples_on");
        if (!site_.old && sends() == Link::Type::parallel && !site_.device->find("pinctrl-0") &&
            !has(takes_no_bridge))
            warn("{} has no pinctrl-0. If its pads need muxing, add that", site_.device->path());
    }

    Site second_site() {
        using enum OutputKind::Second;
        const Strings& named = request_.board.endpoints;
        const TreeNode& device = *site_.device;
        const auto way = site_.kind ? site_.kind->second : none;
        const TreeNode* other = way == next_port   ? &device
                                : way == companion ? tree_.follow(device, "renesas,companion")
                                : way == next_channel && device.number("reg") == 0U
                                    ? device.parent->child("lvds-channel@1")
                                    : nullptr;
        if (site_.old && site_.old->outputs.size() == 2 && named.size() < 2) {
            const Endpoint& was = site_.old->outputs[1];
            return {was.device, was.port, was.node};
        }
        if (!other && (site_.kind || named.size() < 2))
            throw bad_input("{} has two channels, and no second one is known beside {}",
                            panel_.model, output())
                .advise("{}", site_.kind ? "Use an output that has one."
                                         : "Name both endpoints, as --endpoint ODD,EVEN.");
        Site second = named.size() == 2
                          ? choose_site(tree_, patch_.parts(), named[1])
                          : site_at(tree_, *other, site_.port + (way == next_port ? 1 : 0));
        if (second.device == &device && second.port == site_.port)
            throw bad_input("--endpoint: {} and {} are one output", named.front(), named.back());
        const auto remote = far_end(second);
        if (remote && remote->device->enabled() && !patch_.is_retired(*remote->device) &&
            second.device->enabled())
            throw bad_input("{} has two channels, and the second beside {} feeds {}", panel_.model,
                            output(), remote->device->path());
        return second;
    }

    std::optional<Endpoint> far_end(const Site& site) const {
        return site.endpoint ? remote_of(tree_, {site.endpoint, site.device, site.port})
                             : std::nullopt;
    }

    void link(const Site& site, std::size_t channel) {
        Strings statements{fmt::format("remote-endpoint = <&{}>;",
                                       new_label(panel_, input_part(panel_, joints_, channel)))};
        // For two channels i.MX6's driver wants the first one's node, and warns of the second.
        if (channel == 0 || !has(OutputKind::Setting::fsl_mapping))
            patch_.enable(*site.device);
        if (const char* name = width_property(); name && restates_width(site.endpoint, name))
            statements.push_back(fmt::format("{} = <{}>;", name, bus_bits()));
        if (!site.endpoint)
            return draw_endpoint(site, statements, channel);

        if (const auto remote = far_end(site); remote && !patch_.is_retired(*remote->device)) {
            if (remote->device->enabled())
                warn("{} is no longer linked to {}", remote->device->path(), site.device->path());
            if (remote->device->enabled() || !patch_.is_overlay())
                patch_.unset(*remote->node, "remote-endpoint");
        }
        joints_.outputs.push_back(patch_.refer(*site.endpoint));
        for (const std::string& statement : statements)
            patch_.add(*site.endpoint, statement);
    }

    /// With as much of its port as the tree lacks.
    void draw_endpoint(const Site& site, const Strings& statements, std::size_t channel) {
        const TreeNode* holder = site.device->child("ports");
        const TreeNode* port = nullptr;
        for (const TreeNode* each : ports_of(*site.device))
            port = port_number(*each) == site.port ? each : port;
        const bool numbered = holder || site.port != 0 || !ports_of(*site.device).empty();
        const bool needs_holder = numbered && !holder && site.device->number("#size-cells") != 0U;

        TreeText text;
        int depth = 1;
        if (!port && needs_holder) {
            text.open("ports");
            text.add("#address-cells = <1>;\n#size-cells = <0>;");
            ++depth;
        }
        if (!port) {
            text.open(numbered ? fmt::format("port@{}", site.port) : "port");
            if (numbered)
                text.line("reg = <{}>;", site.port);
            ++depth;
        }
        const std::string label = new_label(panel_, channel == 0 ? "out" : "out_even");
        const bool addressed = port && port->find("#address-cells");
        text.open(label + (addressed ? ": endpoint@0" : ": endpoint"));
        text.add((addressed ? "reg = <0>;\n" : "") + join(statements, "\n"));
        while (depth-- > 0)
            text.close();
        patch_.add(port ? *port : holder ? *holder : *site.device, text.text());
        joints_.outputs.push_back('&' + label);
    }

    unsigned bus_bits() const { return 3 * bits_sent(request_); }

    const char* width_property() const {
        return has(OutputKind::Setting::bus_width)    ? "bus-width"
               : has(OutputKind::Setting::data_lines) ? "data-lines"
                                                      : nullptr;
    }

    bool restates_width(const TreeNode* endpoint, const char* name) {
        const auto before = endpoint ? endpoint->number(name) : std::nullopt;
        if (before && before != bus_bits())
            warn_of_width(fmt::format("{} was {}", name, *before));
        return before != bus_bits();
    }

    void warn_of_width(std::string_view before) {
        warn("{} now sends {} bits, where its {}. See that those lines are wired and muxed",
             site_.device->path(), bus_bits(), before);
    }

    void set_up_output() {
        const TreeNode& device = *site_.device;
        if (has(OutputKind::Setting::fsl_mapping)) {
            patch_.set(device, "fsl,data-mapping",
                       mapping_sent(request_) == "jeida-24" ? "jeida" : "spwg");
            patch_.set(device, "fsl,data-width", bus_bits());
            if (panel_.link.channels == 1)
                patch_.unset(*device.parent, "fsl,dual-channel");
            else if (!device.parent->find("fsl,dual-channel"))
                patch_.add(*device.parent, "fsl,dual-channel;");
        } else if (has(OutputKind::Setting::pix_fmt)) {
            const std::string before = device.text("interface-pix-fmt");
            // The driver's name for RGB666_1X18.
            const std::string format = bus_bits() == 24 ? "rgb24" : "bgr666";
            if (!before.empty() && before != format)
                warn_of_width("interface-pix-fmt was " + before);
            patch_.set(device, "interface-pix-fmt", format);
        } else if (!is_lvds() && !width_property()) {
            warn("panel-dpi cannot state the bus's width, so {} sends its driver's default. Wire "
                 "the panel's {} lines to suit",
                 site_.device->path(), bus_bits());
        }
        // The other drivers read such a node only where they have no panel.
        if (const TreeNode* timings = device.child("display-timings");
            timings && has(takes_no_bridge) && has(controller)) {
            if (patch_.is_overlay())
                throw bad_input("{} beats the panel's timing, and an overlay can delete nothing",
                                timings->path());
            patch_.retire(*timings);
        }
    }

    ExportRequest& request_;
    const Panel& panel_;
    Joints& joints_;
    Export& out_;
    TreePatch& patch_;
    const DeviceTree& tree_;
    Site site_;
};

} // namespace

void link_panel(ExportRequest& request, Site site, Joints& joints, Export& out) {
    Linker(request, std::move(site), joints, out).run();
}

} // namespace panelctl
