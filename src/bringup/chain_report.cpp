#include "bringup/tree_view.hpp"

namespace panelctl {
namespace {

std::string named(const TreeNode& node) {
    const std::string compatible = node.text("compatible");
    return compatible.empty() ? node.path() : fmt::format("{} ({})", node.path(), compatible);
}

std::string describe(const TreeLine& line) {
    return fmt::format("{}, active {}{}", line.name(), line.active_low ? "low" : "high",
                       line.open_drain ? ", open drain" : "");
}

std::string describe(const TreeSupply& supply) {
    const std::string shared =
        supply.shared_with ? "; also feeds " + supply.shared_with->path() : "";
    if (!supply.gate)
        return supply.node->path() + ", always on";
    const std::string input = supply.gate == supply.node ? "" : " from " + supply.gate->path();
    return fmt::format("{}{}, switched by {}{}", supply.node->path(), input,
                       supply.line ? describe(*supply.line) : "its own driver", shared);
}

std::string describe(const TreePwm& pwm) {
    return fmt::format("{}, period {} ns ({} Hz){}", pwm.name(), pwm.period_ns,
                       format_number(pwm.hertz().value_or(0), 1), pwm.inverted ? ", inverted" : "");
}

std::string describe_levels(const TreeBacklight& backlight) {
    const std::vector<double> duties = backlight.duties();
    if (duties.empty())
        return "the driver's own";
    const unsigned steps = backlight.node->number("num-interpolated-steps").value_or(0);
    return fmt::format("{} from {} to {}%{}", duties.size(), format_number(duties.front(), 1),
                       format_number(duties.back(), 1),
                       steps > 1 ? fmt::format(", {} steps apart", steps) : "");
}

std::string describe_link(const PanelChain& chain) {
    std::string text(chain.link ? name_of(*chain.link) : "only its driver knows");
    if (chain.channels == 2)
        text += ", two channels";
    if (!chain.mapping.empty())
        text += ", " + chain.mapping +
                (chain.mapping_from != chain.panel ? " by " + chain.mapping_from->name
                 : chain.panel->find("bus-format") ? " by bus-format"
                                                   : "");
    else if (chain.link == Link::Type::lvds)
        text += ", in the mapping of the panel's driver";
    if (chain.rotation)
        text += fmt::format(", turned {} degrees", *chain.rotation);
    if (!chain.live())
        text += chain.sources.empty() ? "; linked to nothing" : "; its output is disabled";
    return text;
}

struct Part {
    std::string name;
    std::string owner; ///< "kernel", "panelctl" or "nobody".
    std::string what;
};

/// If both the kernel and the board file have a part, it is listed twice. The checks report that.
std::vector<Part> parts_of(const PanelChain& chain, const Wiring& wiring) {
    std::vector<Part> parts;
    const auto kernels = [&](const char* name, const auto& part) {
        if (part)
            parts.push_back({name, "kernel", describe(*part)});
    };
    const auto ours = [&](const char* name, const std::optional<LineWiring>& line) {
        if (line)
            parts.push_back({name, "panelctl", line->line});
    };
    const auto supply = [&](const char* name, const TreeSupply& each) {
        parts.push_back({name, each.gate ? "kernel" : "nobody", describe(each)});
    };

    for (const TreeNode* source : chain.sources)
        parts.push_back({parts.empty() ? "controller" : "bridge", "kernel", named(*source)});
    if (!parts.empty() && chain.sources.front()->text("compatible").ends_with("-vop") &&
        ports_of(*chain.sources.front()).size() > 1)
        parts.front().what += fmt::format(", video port {}", chain.controller_port);
    parts.push_back({"link", "kernel", describe_link(chain)});
    for (const TreeSupply& each : chain.supplies)
        if (each.gate || !wiring.power.vdd)
            supply("supply", each);
    ours("supply", wiring.power.vdd);
    if (chain.supplies.empty() && !wiring.power.vdd)
        parts.push_back({"supply", "nobody", "none is named"});
    kernels("enable", chain.enable);
    ours("enable", wiring.power.enable);

    if (const auto& backlight = chain.backlight) {
        parts.push_back({"backlight", "kernel", named(*backlight->node)});
        kernels("backlight enable", backlight->enable);
        if (backlight->supply)
            supply("backlight supply", *backlight->supply);
        kernels("PWM", backlight->pwm);
        if (backlight->pwm)
            parts.push_back({"levels", "kernel", describe_levels(*backlight)});
    }
    const Wiring::Backlight& wired = wiring.backlight;
    ours("backlight enable", wired.blen);
    ours("backlight supply", wired.supply);
    if (wired.pwm)
        parts.push_back({"PWM", "panelctl", wired.pwm->name()});
    if (!chain.backlight && !wired.device.empty())
        parts.push_back({"backlight", "kernel", wired.device});
    else if (!chain.backlight && !wired.blen && !wired.supply && !wired.pwm)
        parts.push_back({"backlight", "nobody", "none is named"});
    return parts;
}

Json path_json(const TreeNode* node) {
    return node ? Json(node->path()) : Json();
}

Json line_json(const std::optional<TreeLine>& line) {
    if (!line)
        return {};
    return {{"chip", line->chip->path()},
            {"offset", line->offset ? Json(*line->offset) : Json()},
            {"active_low", line->active_low},
            {"open_drain", line->open_drain}};
}

Json chain_json(const PanelChain& chain) {
    const TreeSupply supply = chain.supplies.empty() ? TreeSupply{} : chain.supplies.front();
    const TreeBacklight backlight = chain.backlight.value_or(TreeBacklight{});
    Json pwm;
    if (backlight.pwm)
        pwm = {{"chip", backlight.pwm->chip->path()},
               {"channel", backlight.pwm->channel},
               {"period_ns", backlight.pwm->period_ns},
               {"inverted", backlight.pwm->inverted}};
    const TreeProperty* levels =
        backlight.node ? backlight.node->find("brightness-levels") : nullptr;
    return {{"node", chain.panel->path()},
            {"compatible", chain.panel->compatibles()},
            {"sources", mapped(chain.sources, &TreeNode::path)},
            {"live", chain.live()},
            {"link", chain.link ? Json(name_of(*chain.link)) : Json()},
            {"channels", chain.channels},
            {"mapping", chain.mapping.empty() ? Json() : Json(chain.mapping)},
            {"rotation", chain.rotation ? Json(*chain.rotation) : Json()},
            {"supply", path_json(supply.node)},
            {"supply_switch", path_json(supply.gate)},
            {"supply_line", line_json(supply.line)},
            {"supply_shared_with", path_json(supply.gate ? supply.shared_with : nullptr)},
            {"enable_line", line_json(chain.enable)},
            {"backlight", path_json(backlight.node)},
            {"backlight_line", line_json(backlight.enable)},
            {"backlight_supply", path_json(backlight.supply ? backlight.supply->node : nullptr)},
            {"pwm", pwm},
            {"levels", levels && levels->size() > 0 ? Json(levels->all_cells()) : Json()}};
}

} // namespace

std::string describe_panels(const TreeView& view, const Wiring& wiring) {
    std::string text;
    for (const PanelChain& chain : view.panels) {
        std::vector<Strings> rows;
        for (const Part& part : parts_of(chain, &chain == view.own ? wiring : Wiring{}))
            rows.push_back({part.name, part.owner, part.what});
        text +=
            printable(fmt::format("{}Panel {}\n", text.empty() ? "" : "\n", named(*chain.panel))) +
            columns(rows, "  ");
    }
    if (const auto remark = view.tree ? framebuffer_remark(*view.tree) : std::nullopt)
        text += printable(*remark) + ".\n";
    return text;
}

Json panels_json(const TreeView& view, const Wiring& wiring) {
    Json panels = Json::array();
    for (const PanelChain& chain : view.panels) {
        Json json = chain_json(chain);
        for (const Part& part : parts_of(chain, &chain == view.own ? wiring : Wiring{}))
            json["parts"].push_back(
                {{"part", part.name}, {"owner", part.owner}, {"is", part.what}});
        panels.push_back(std::move(json));
    }
    return panels;
}

} // namespace panelctl
