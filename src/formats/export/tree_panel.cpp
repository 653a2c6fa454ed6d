#include "formats/export/tree_nodes.hpp"

#include "formats/export/writers.hpp"

namespace panelctl {
namespace {

void add_axis(Strings& timing, const std::string& prefix, const AxisTable& table, const Axis& axis,
              ExportNotes& notes) {
    const auto row = [&](const char* property, const char* key, const Range& range, int count) {
        if (!range.min || !range.max || !range.allows(count))
            return timing.push_back(fmt::format("{}{} = <{}>;", prefix, property, count));
        timing.push_back(fmt::format("{}{} = <{:.0f} {} {:.0f}>;", prefix, property, *range.min,
                                     count, *range.max));
        notes.carried.insert(prefix + key);
    };
    timing.push_back(fmt::format("{}active = <{}>;", prefix, axis.active));
    row("front-porch", "_front_porch", table.front_porch, axis.front_porch);
    row("sync-len", "_sync", table.sync, axis.sync);
    row("back-porch", "_back_porch", table.back_porch, axis.back_porch);
    timing.push_back(fmt::format("{}sync-active = <{:d}>;", prefix, axis.sync_high));
}

std::string timing_node(const ExportRequest& request, ExportNotes& notes) {
    const Link& link = request.panel.link;
    const bool is_list = request.binding->has(Binding::timing_list);
    // The readers of a list take single cells, so it gets no ranges. The clock never has one.
    const Timing table = is_list ? Timing{} : request.panel.kms_timing();
    Strings timing{fmt::format("clock-frequency = <{}>;", request.mode.clock_khz * 1000)};
    add_axis(timing, "h", table.h, request.mode.h, notes);
    add_axis(timing, "v", table.v, request.mode.v, notes);
    timing.push_back(fmt::format("de-active = <{:d}>;", link.de_high));
    // This is the edge that drives the data. Rockchip's U-Boot fails without it, even on LVDS.
    if (link.type == Link::Type::parallel)
        timing.push_back(fmt::format("pixelclk-active = <{:d}>;", !link.samples_on_rising_edge));
    else if (const auto edge = request.board.pixelclk_active; edge || is_list)
        timing.push_back(fmt::format("pixelclk-active = <{}>;", edge.value_or(0)));
    if (!is_list)
        return node_source("panel-timing", timing);
    const std::string label = new_label(request.panel, "timing");
    return node_source("display-timings", {fmt::format("native-mode = <&{}>;", label),
                                           node_source(label + ": timing0", timing)});
}

struct NewPort {
    std::string label;  ///< Of its endpoint.
    std::string remote; ///< Empty if it is not linked.
    const char* pixels = nullptr;
};

std::string ports_source(const std::vector<NewPort>& ports) {
    Strings all{"#address-cells = <1>;", "#size-cells = <0>;"};
    for (std::size_t i = 0; i < ports.size(); ++i) {
        const auto& [label, remote, pixels] = ports[i];
        Strings link;
        if (!remote.empty())
            link.push_back(fmt::format("remote-endpoint = <{}>;", remote));
        Strings port{node_source(label + ": endpoint", link)};
        if (ports.size() == 1)
            return node_source("port", port);
        port.push_back(fmt::format("reg = <{}>;", i));
        if (pixels)
            port.push_back(fmt::format("dual-lvds-{}-pixels;", pixels));
        all.push_back(node_source(fmt::format("port@{}", i), port));
    }
    return node_source("ports", all);
}

} // namespace

std::string node_source(std::string_view heading, Strings statements) {
    const auto is_property = [](const std::string& each) { return !each.ends_with("};\n"); };
    std::stable_partition(statements.begin(), statements.end(), is_property);
    std::string text = fmt::format("{} {{\n", heading);
    for (const std::string& statement : statements) {
        if (!is_property(statement) && !text.ends_with("{\n"))
            text += '\n';
        for (const std::string_view line : split(trim(statement), '\n'))
            text += line.empty() ? "\n" : fmt::format("\t{}\n", line);
    }
    return text + "};\n";
}

std::string new_label(const Panel& panel, std::string_view part) {
    return fmt::format("{}_{}", identifier_of(panel.name.substr(0, 16)), part);
}

NewNode new_node(const Panel& panel, std::string_view part, std::string_view kind) {
    const std::string label = new_label(panel, kind == "regulator" ? part : "");
    std::string name = fmt::format("{}-{}", kind, replaced(label, "_", '-'));
    if (name.ends_with('-'))
        name.pop_back();
    return {new_label(panel, part), name};
}

std::string compatible_property(std::string_view compatible, ExportNotes& notes) {
    notes.compatibles.emplace(compatible);
    return fmt::format("compatible = \"{}\";", compatible);
}

Strings panel_values(const ExportRequest& request, ExportNotes& notes) {
    const Panel& panel = request.panel;
    const Binding& binding = *request.binding;
    Strings values;
    if (!binding.compatible.empty())
        values.push_back(compatible_property(binding.compatible, notes));
    if (binding.has(Binding::names_model))
        values.back().insert(values.back().find('"'), '"' + compatible_of(panel) + "\", ");
    if (const std::string mapping = export_mapping(request, notes);
        binding.has(Binding::data_mapping))
        values.push_back(fmt::format("data-mapping = \"{}\";", mapping));
    if (binding.has(Binding::size)) { // panel-lvds does not probe without the size.
        values.push_back(fmt::format("width-mm = <{:.0f}>;", panel.glass.width_mm.value_or(0)));
        values.push_back(fmt::format("height-mm = <{:.0f}>;", panel.glass.height_mm.value_or(0)));
        if (request.board.rotation)
            values.push_back(fmt::format("rotation = <{}>;", *request.board.rotation));
        notes.carried.insert("rotation");
    }
    values.push_back(timing_node(request, notes));
    return values;
}

std::string input_label(const Panel& panel, std::size_t channel) {
    return new_label(panel, panel.link.channels == 1 ? "in" : channel == 0 ? "in_odd" : "in_even");
}

std::string panel_ports(const Panel& panel, const Strings& remotes) {
    if (remotes.size() == 1)
        return ports_source({{input_label(panel, 0), remotes[0]}});
    return ports_source(
        {{input_label(panel, 0), remotes[0], "odd"}, {input_label(panel, 1), remotes[1], "even"}});
}

NewNode encoder_node(const Panel& panel, const std::string& remote, ExportNotes& notes) {
    NewNode node = new_node(panel, "encoder", "lvds-encoder");
    node.statements = {
        "/* Put the transmitter's own name before this, if the kernel lists it. */",
        compatible_property("lvds-encoder", notes),
        ports_source({{new_label(panel, "encoder_in"), remote},
                      {new_label(panel, "encoder_out"), '&' + input_label(panel, 0)}})};
    return node;
}

} // namespace panelctl
