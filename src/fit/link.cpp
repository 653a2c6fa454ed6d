#include "fit/link.hpp"

#include "base/error.hpp"
#include "formats/export/tree_text.hpp"
#include "formats/export/writers.hpp"

namespace panelctl {
namespace {

class Linker {
public:
    Linker(const FitRequest& request, const Site& site)
        : request_(request), panel_(request.panel), tree_(request.tree), site_(site),
          changes_(request) {}

    LinkPlan plan() {
        const bool has_port = !site_.old || !site_.old->outputs.empty();
        encoder_ = is_lvds() && site_.sends(panel_) == Link::Type::parallel && has_port &&
                   !site_.has(takes_no_bridge);
        if (!site_.kind)
            changes_.warn("{} is not a known controller, so only the link was made. Look in its "
                          "binding for a mapping or a width of its own",
                          site_.describe());
        warn_of_signals();

        std::vector sites{site_};
        if (panel_.link.channels == 2)
            sites.push_back(second_site());
        for (std::size_t channel = 0; channel < sites.size() && has_port; ++channel)
            link(sites[channel], channel);
        for (const Endpoint& output : site_.old ? site_.old->outputs : std::vector<Endpoint>{})
            if (output.node != sites.front().endpoint && output.node != sites.back().endpoint)
                changes_.unset(*output.node, "remote-endpoint");
        set_up_output();
        if (has_port)
            changes_.carried.insert("channels");
        if (!encoder_)
            return {changes_, outputs_};
        changes_.add(encoder_node(panel_, outputs_.at(0)));
        return {changes_, {'&' + new_label(panel_, "encoder_out")}};
    }

private:
    using enum OutputKind::Trait;

    bool is_lvds() const { return panel_.link.type == Link::Type::lvds; }

    bool is_replaced(const TreeNode& node) const {
        return &node == site_.decoder || (site_.old && &node == site_.old->panel);
    }

    void warn_of_signals() {
        if (!panel_.link.de_high &&
            (site_.has(ignores_de) || (encoder_ && site_.has(encoder_hides_de))))
            changes_.warn("the driver of {} ignores DE's polarity, and the panel wants it low",
                          site_.describe());
        else
            changes_.carried.insert("de");
        if (!is_lvds() && site_.has(ignores_edge))
            changes_.warn(
                "the driver of {} ignores the clock edge, and the panel samples on the {} one. "
                "Check with `panelctl pattern transitions`",
                site_.describe(), panel_.link.samples_on_rising_edge ? "rising" : "falling");
        else
            changes_.carried.insert("samples_on");
        if (!site_.old && site_.sends(panel_) == Link::Type::parallel &&
            !site_.device->find("pinctrl-0") && !site_.has(takes_no_bridge))
            changes_.warn("{} has no pinctrl-0. If its pads need muxing, add that",
                          site_.device->path());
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
                            panel_.model, site_.describe())
                .advise("{}", site_.kind ? "Use an output that has one."
                                         : "Name both endpoints, as --endpoint ODD,EVEN.");
        Site second = named.size() == 2
                          ? named_site(request_, named[1])
                          : site_at(tree_, *other, site_.port + (way == next_port ? 1 : 0));
        if (second.device == &device && second.port == site_.port)
            throw bad_input("--endpoint: {} and {} are one output", named.front(), named.back());
        const auto remote = second.far_end(tree_);
        if (remote && remote->device->enabled() && !is_replaced(*remote->device) &&
            second.device->enabled())
            throw bad_input("{} has two channels, and the second beside {} feeds {}", panel_.model,
                            site_.describe(), remote->device->path());
        return second;
    }

    void link(const Site& site, std::size_t channel) {
        Strings statements{
            fmt::format("remote-endpoint = <&{}>;",
                        encoder_ ? new_label(panel_, "encoder_in") : input_label(panel_, channel))};
        // For two channels i.MX6's driver wants the first one's node, and warns of the second.
        if (channel == 0 || !site_.has(OutputKind::Setting::fsl_mapping))
            changes_.enable(*site.device);
        if (const char* name = width_property(); name && restates_width(site.endpoint, name))
            statements.push_back(fmt::format("{} = <{}>;", name, bus_bits()));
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
        for (const std::string& statement : statements)
            changes_.add(*site.endpoint, statement);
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
        changes_.add(port ? *port : holder ? *holder : *site.device, text.text());
        outputs_.push_back('&' + label);
    }

    unsigned bus_bits() const { return 3 * bits_sent(request_); }

    const char* width_property() const {
        return site_.has(OutputKind::Setting::bus_width)    ? "bus-width"
               : site_.has(OutputKind::Setting::data_lines) ? "data-lines"
                                                            : nullptr;
    }

    bool restates_width(const TreeNode* endpoint, const char* name) {
        const auto before = endpoint ? endpoint->number(name) : std::nullopt;
        if (before && before != bus_bits())
            warn_of_width(fmt::format("{} was {}", name, *before));
        return before != bus_bits();
    }

    void warn_of_width(std::string_view before) {
        changes_.warn(
            "{} now sends {} bits, where its {}. See that those lines are wired and muxed",
            site_.device->path(), bus_bits(), before);
    }

    void set_up_output() {
        const TreeNode& device = *site_.device;
        if (site_.has(OutputKind::Setting::fsl_mapping)) {
            changes_.set(device, "fsl,data-mapping",
                         mapping_sent(request_) == "jeida-24" ? "jeida" : "spwg");
            changes_.set(device, "fsl,data-width", bus_bits());
            if (panel_.link.channels == 1)
                changes_.unset(*device.parent, "fsl,dual-channel");
            else if (!device.parent->find("fsl,dual-channel"))
                changes_.add(*device.parent, "fsl,dual-channel;");
        } else if (site_.has(OutputKind::Setting::pix_fmt)) {
            const std::string before = device.text("interface-pix-fmt");
            // The driver's name for RGB666_1X18.
            const std::string format = bus_bits() == 24 ? "rgb24" : "bgr666";
            if (!before.empty() && before != format)
                warn_of_width("interface-pix-fmt was " + before);
            changes_.set(device, "interface-pix-fmt", format);
        } else if (!is_lvds() && !width_property()) {
            changes_.warn(
                "panel-dpi cannot state the bus's width, so {} sends its driver's default. Wire "
                "the panel's {} lines to suit",
                site_.device->path(), bus_bits());
        }
        // The other drivers read such a node only where they have no panel.
        if (const TreeNode* timings = device.child("display-timings");
            timings && site_.has(takes_no_bridge) && site_.has(controller)) {
            if (request_.overlay)
                throw bad_input("{} beats the panel's timing, and an overlay can delete nothing",
                                timings->path());
            changes_.retire(*timings);
        }
    }

    const FitRequest& request_;
    const Panel& panel_;
    const DeviceTree& tree_;
    const Site& site_;
    Changes changes_;
    bool encoder_ = false;
    Strings outputs_; ///< A reference to the output's endpoint for each channel.
};

} // namespace

LinkPlan plan_link(const FitRequest& request, const Site& site) {
    return Linker(request, site).plan();
}

} // namespace panelctl
