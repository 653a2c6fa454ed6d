#include "fit/steps.hpp"

namespace panelctl {
namespace {

TreeOutput taken_line(const TreeLine& line) {
    return {.index = static_cast<int>(line.offset.value_or(0)),
            .inverted = line.active_low,
            .open_drain = line.open_drain,
            .node = line.chip};
}

struct PowerPlanner : FitStep {
    ExportBoard& board = request.board; ///< A part leaves it once it has an owner.
    Strings properties;
    ExportBoard taken;
    std::set<const TreeProperty*> handled;
    bool has_supply = false;
    std::vector<const TreeNode*> ours; ///< The old panel and its backlight first.
    std::optional<TreeSupply> vdd;     ///< While it is the kernel's.

    PowerPlan plan() {
        const std::optional<PanelChain>& old = site.old;
        const TreeNode* old_node = old ? old->panel : nullptr;
        const auto backlight = old ? old->backlight : unused_backlight();
        ours = {old_node, backlight ? backlight->node : nullptr, site.decoder};
        if (old && !old->supplies.empty()) {
            vdd = request.parts.supply(old->supplies.front().property, ours);
            handled.insert(vdd->property);
        } else if (const TreeProperty* supply = site.device->find("lcd-supply")) {
            ours.push_back(site.device); // Only the framebuffer driver reads it there.
            vdd = request.parts.supply(supply, ours);
        }

        if (request.take_lines) {
            taken = board;
            board = {.mapping = board.mapping, .rotation = board.rotation};
        }
        if (backlight && !(request.take_lines && take_backlight(*backlight)))
            keep_backlight(*backlight);
        const bool took_vdd = vdd && request.take_lines && take_vdd();
        if (vdd && !took_vdd)
            keep_vdd();
        if (old && old->enable)
            pass_on_enable(*old->enable);
        if (const auto reset = old ? request.parts.line(*old_node, "reset") : std::nullopt)
            pass_on_reset(*reset);
        add_new_parts();
        add_delays();
        return {changes, properties, taken, handled};
    }

    /// Trees from before the graph have a backlight, and no panel's node to name it.
    std::optional<TreeBacklight> unused_backlight() {
        std::vector<const TreeNode*> found;
        for (const TreeNode& node : tree.nodes())
            if ((node.is_compatible("pwm-backlight") || node.is_compatible("gpio-backlight")) &&
                node.enabled() && request.parts.users(node).empty())
                found.push_back(&node);
        if (found.size() != 1 || board.pwm || board.blen)
            return std::nullopt;
        changes.warn("{} belongs to no panel, and is taken to be this one's", found[0]->path());
        return request.parts.backlight(*found[0], nullptr);
    }

    /// Why panelctl cannot have this line. Empty if it can.
    std::string obstacle(const TreeLine& line) const {
        if (!line.offset)
            return line.chip->path() + " numbers its lines in a way of its own";
        for (const TreeNode& node : tree.nodes())
            for (const auto& [name, property] : node.properties)
                if ((name.ends_with("gpio") || name.ends_with("gpios")) &&
                    &property != line.property && property.size() == line.property->size() &&
                    property.bytes.starts_with(
                        line.property->bytes.substr(0, 4 * property.size() - 4)) &&
                    node.enabled() && !is_ours(node))
                    return fmt::format("{} uses the same line", node.path());
        return "";
    }

    bool is_ours(const TreeNode& node) const {
        return contains(ours, &node) || changes.is_retired(node) ||
               (vdd && vdd->gate == &node && !vdd->shared_with);
    }

    std::string obstacle(const TreeSupply& supply) const {
        if (!supply.gate)
            return "it is always on";
        if (supply.shared_with)
            return "it also feeds " + supply.shared_with->path();
        return supply.line ? obstacle(*supply.line) : "it is not switched by a GPIO line";
    }

    /// The kernel switches a regulator off once nothing uses it.
    void keep_on(const std::optional<TreeSupply>& supply) {
        if (!supply || !supply->gate || (vdd && vdd->gate == supply->gate))
            return;
        changes.add(*supply->gate, "regulator-always-on;");
        changes.warn("{} is now always on, since the kernel no longer knows who needs it",
                     supply->gate->path());
    }

    TreeOutput take(const TreeSupply& supply) {
        for (const TreeNode* node = supply.node;; node = tree.follow(*node, "vin-supply")) {
            changes.retire(*node);
            if (node == supply.gate)
                break;
        }
        keep_on(request.parts.supply(supply.gate->find("vin-supply"), {}));
        return taken_line(*supply.line);
    }

    /// With this property, Rockchip's driver switches the regulator off to power the panel.
    bool is_supply_inverted() const { return site.old && site.old->panel->find("power-invert"); }

    bool take_vdd() {
        if (const std::string reason = obstacle(*vdd); !reason.empty()) {
            changes.warn("the supply {} stays with the kernel: {}", vdd->node->path(), reason);
            return false;
        }
        TreeOutput line = take(*vdd);
        line.inverted ^= is_supply_inverted();
        fill(taken.vdd, line, "VDD");
        vdd.reset();
        return true;
    }

    void keep_vdd() {
        if (!vdd->gate && board.vdd) // The user knows of a switch that the tree does not.
            return;
        if (board.vdd)
            overruled("VDD", *vdd->node);
        if (board.transmitter)
            overruled("the transmitter's supply", *vdd->node);
        board.vdd = board.transmitter = std::nullopt;
        properties.push_back(fmt::format("power-supply = {};", changes.quote(*vdd->property)));
        if (is_supply_inverted())
            properties.emplace_back("power-invert;");
        has_supply = true;
        changes.enable(*vdd->node);
        if (!vdd->gate)
            return;
        warn_of_kernel_vdd(request, changes);
        if (request.take_lines || request.binding->has(Binding::delays))
            return;
        if (vdd->shared_with)
            changes.warn("{} gets no delays: it also feeds {}", vdd->gate->path(),
                         vdd->shared_with->path());
        else if (!vdd->line)
            changes.warn("{} gets no delays: only a regulator-fixed has them", vdd->gate->path());
        else
            changes.add(*vdd->gate, vdd_delays(request, vdd->gate, changes));
    }

    void pass_on_enable(const TreeLine& line) {
        handled.insert(line.property);
        const std::string reason = request.take_lines ? obstacle(line) : "";
        if (!request.take_lines || !reason.empty()) {
            if (request.take_lines)
                changes.warn("the enable line stays with the kernel: {}", reason);
            if (std::exchange(board.enable, std::nullopt))
                overruled("the enable line", *line.chip);
            properties.push_back(fmt::format("enable-gpios = {};", changes.quote(*line.property)));
        } else if (!taken.vdd && !(vdd && vdd->gate)) {
            fill(taken.vdd, taken_line(line), "VDD");
            changes.warn(
                "nothing else switches the panel's power, so its enable line is wired as VDD");
        } else {
            fill(taken.enable, taken_line(line), "the enable line");
        }
    }

    /// Each driver treats a reset line in its own way, so only the same binding can keep one.
    void pass_on_reset(const TreeLine& line) {
        if (request.take_lines && obstacle(line).empty()) {
            handled.insert(line.property);
            taken.reset = taken_line(line);
            if (reset_pin(request.panel).empty())
                changes.warn("the reset line {} is free now, but {} has no reset pin, so nothing "
                             "drives it. If the board needs it, add it to the panel's [sequence]",
                             line.name(), request.panel.model);
        } else if (request.binding == site.old_binding()) {
            if (request.take_lines)
                changes.warn("the reset line stays with the kernel: {}", obstacle(line));
            properties.push_back(fmt::format("reset-gpios = {};", changes.quote(*line.property)));
            for (const char* name : {"reset-delay-ms", "init-delay-ms"})
                if (const auto delay = site.old->panel->number(name))
                    properties.push_back(fmt::format("{} = <{}>;", name, *delay));
            handled.insert(line.property);
        }
    }

    void add_delays() {
        if (request.take_lines)
            return;
        if (request.binding->has(Binding::delays))
            append(properties, panel_delays(request, changes));
        else if (request.binding == &Binding::tilcdc_panel)
            changes.warn("ti,tilcdc,panel has no delays, and switches the enable line and the "
                         "backlight together. Use --take-lines to enforce the datasheet");
    }

    bool take_backlight(const TreeBacklight& backlight) {
        const TreeNode& node = *backlight.node;
        std::string reason;
        if (!node.is_compatible("pwm-backlight") && !node.is_compatible("gpio-backlight"))
            reason = "it has a driver of its own";
        else if (backlight.enable)
            reason = obstacle(*backlight.enable);
        for (const TreeNode* user : request.parts.users(node))
            if (user != ours.front() && user->enabled())
                reason = "it is also the backlight of " + user->path();
        if (!reason.empty()) {
            changes.warn("the backlight {} stays with the kernel: {}", node.path(), reason);
            ours[1] = nullptr; // So a supply that it shares with the panel stays too.
            if (vdd)
                vdd = request.parts.supply(vdd->property, ours);
            return false;
        }

        changes.retire(node);
        if (backlight.enable)
            fill(taken.blen, taken_line(*backlight.enable), "the backlight's enable");
        if (const auto& pwm = backlight.pwm) {
            changes.enable(*pwm->chip);
            fill(taken.pwm,
                 {.index = static_cast<int>(pwm->channel),
                  .inverted = pwm->inverted != has_falling_levels(backlight),
                  .node = pwm->chip},
                 "the PWM");
            taken.pwm_hz = choose_pwm_frequency(request.panel, taken, *pwm, changes);
        }
        const auto supply = request.parts.supply(node.find("power-supply"), ours);
        if (supply && vdd && supply->gate == vdd->gate) {
            if (supply->node != vdd->node && obstacle(*vdd).empty())
                take(*supply);
        } else if (supply && obstacle(*supply).empty()) {
            fill(taken.backlight_supply, take(*supply), "the backlight's supply");
        } else if (supply) {
            changes.warn("the backlight's supply {} stays with the kernel: {}",
                         supply->node->path(), obstacle(*supply));
            keep_on(supply);
        }
        return true;
    }

    void keep_backlight(const TreeBacklight& backlight) {
        const TreeNode& node = *backlight.node;
        if (board.pwm || board.blen || board.backlight_supply)
            overruled("the backlight", node);
        board.pwm = board.blen = board.backlight_supply = std::nullopt;
        board.backlight_device.clear();
        if (request.binding->has(Binding::lines))
            properties.push_back(fmt::format("backlight = <{}>;", changes.refer(node)));
        changes.enable(node);
        if (backlight.supply)
            changes.enable(*backlight.supply->node);
        if (request.take_lines)
            return;
        const bool dims = node.is_compatible("pwm-backlight") && backlight.pwm;
        const bool delayed = dims && backlight.enable && request.binding->has(Binding::lines);
        warn_of_kernel_backlight(request, delayed, changes);
        if (delayed)
            changes.add(node, backlight_delays(request, &node, changes));
        if (backlight.enable && backlight.enable->open_drain)
            changes.carried.insert("enable");
        if (dims && backlight.pwm->hertz())
            changes.merge(retune_backlight(request, backlight));
    }

    /// A line that two nodes shared is one line.
    void fill(std::optional<TreeOutput>& slot, const TreeOutput& output, std::string_view part) {
        for (auto* other : {&taken.vdd, &taken.enable, &taken.blen, &taken.backlight_supply})
            if (other != &slot && &slot != &taken.pwm && *other && (*other)->node == output.node &&
                (*other)->index == output.index) {
                changes.warn("{} is on the same line as another part, and is wired once", part);
                if (&slot != &taken.vdd)
                    return;
                other->reset();
            }
        if (slot && (slot->node != output.node || slot->index != output.index))
            overruled(part, *output.node);
        slot = output;
    }

    void overruled(std::string_view part, const TreeNode& node) {
        changes.warn("the wiring given for {} is left out: the tree has its own, at {}", part,
                     node.path());
    }

    /// The binding of panel-dpi requires a supply, but its driver does not. So a stand-in is added
    /// only if the tree shows that the kernel has the driver for one.
    bool wants_rail() const {
        const bool had_none = site.old_binding() == request.binding && site.old->supplies.empty();
        return request.binding == &Binding::panel_dpi && !has_supply && !had_none && !board.vdd &&
               !board.transmitter && std::ranges::any_of(tree.nodes(), [](const TreeNode& node) {
                   return node.is_compatible("regulator-fixed") && node.enabled();
               });
    }

    /// Nodes for the parts that the request names and the tree lacks.
    void add_new_parts() {
        if (!request.binding->has(Binding::supply) && (board.vdd || board.transmitter))
            throw bad_input("{} cannot switch a supply", request.binding->compatible)
                .advise("Give --take-lines, so that panelctl switches it.");
        for (const WiredPart& part : wired_parts(board)) {
            TreeOutput& output = *part.output;
            if (!output.node)
                throw bad_input("the tree does not have {}", output.unknown);
            output.reference = changes.refer(*output.node);
            if (part.is_pwm)
                changes.enable(*output.node);
        }
        if (wants_rail()) {
            NewNode rail = regulator_node(request.panel, "rail", changes);
            append(rail.statements,
                   {"/* The binding of panel-dpi wants a supply. This switches nothing. */",
                    "regulator-always-on;"});
            properties.push_back(fmt::format("power-supply = <&{}>;", rail.label));
            changes.add(rail);
        }
        const PartNodes parts = part_nodes(request, changes);
        for (const NewNode& node : parts.nodes)
            changes.add(node);
        append(properties, parts.panel_properties);
    }
};

} // namespace

PowerPlan plan_power(const FitRequest& request, const Site& site) {
    return PowerPlanner{{request, site}}.plan();
}

} // namespace panelctl
