#include "fit/steps.hpp"

namespace panelctl {
namespace {

TreeOutput taken_line(const TreeLine& line) {
    return {.index = static_cast<int>(line.offset.value_or(0)),
            .inverted = line.active_low,
            .open_drain = line.open_drain,
            .node = line.chip};
}

class PowerPlanner {
public:
    PowerPlanner(const FitRequest& request, const Site& site)
        : request_(request), board_(request_.board), tree_(request.tree), site_(site),
          changes_(request) {}

    PowerPlan plan() {
        const std::optional<PanelChain>& old = site_.old;
        const TreeNode* panel = old ? old->panel : nullptr;
        const auto backlight = old ? old->backlight : unused_backlight();
        ours_ = {panel, backlight ? backlight->node : nullptr, site_.decoder};
        if (old && !old->supplies.empty()) {
            vdd_ = request_.parts.supply(old->supplies.front().property, ours_);
            handled_.insert(vdd_->property);
        } else if (const TreeProperty* supply = site_.device->find("lcd-supply")) {
            ours_.push_back(site_.device); // Only the framebuffer driver reads it there.
            vdd_ = request_.parts.supply(supply, ours_);
        }

        if (request_.take_lines) {
            taken_ = board_;
            board_ = {.mapping = board_.mapping, .rotation = board_.rotation};
        }
        if (backlight && !(request_.take_lines && take_backlight(*backlight)))
            keep_backlight(*backlight);
        const bool took_vdd = vdd_ && request_.take_lines && take_vdd();
        if (vdd_ && !took_vdd)
            keep_vdd();
        if (old && old->enable)
            pass_on_enable(*old->enable);
        if (const auto reset = panel ? request_.parts.line(*panel, "reset") : std::nullopt)
            pass_on_reset(*reset);
        add_new_parts();
        add_delays();
        return {changes_, properties_, taken_, handled_};
    }

private:
    /// Trees from before the graph have a backlight, and no panel's node to name it.
    std::optional<TreeBacklight> unused_backlight() {
        std::vector<const TreeNode*> found;
        for (const TreeNode& node : tree_.nodes())
            if ((node.is_compatible("pwm-backlight") || node.is_compatible("gpio-backlight")) &&
                node.enabled() && request_.parts.users(node).empty())
                found.push_back(&node);
        if (found.size() != 1 || board_.pwm || board_.blen)
            return std::nullopt;
        changes_.warn("{} belongs to no panel, and is taken to be this one's", found[0]->path());
        return request_.parts.backlight(*found[0], nullptr);
    }

    /// Why panelctl cannot have this line. Empty if it can.
    std::string obstacle(const TreeLine& line) const {
        if (!line.offset)
            return line.chip->path() + " numbers its lines in a way of its own";
        for (const TreeNode& node : tree_.nodes())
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
        return contains(ours_, &node) || changes_.is_retired(node) ||
               (vdd_ && vdd_->gate == &node && !vdd_->shared_with);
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
        if (!supply || !supply->gate || (vdd_ && vdd_->gate == supply->gate))
            return;
        changes_.add(*supply->gate, "regulator-always-on;");
        changes_.warn("{} is now always on, since the kernel no longer knows who needs it",
                      supply->gate->path());
    }

    TreeOutput take(const TreeSupply& supply) {
        for (const TreeNode* node = supply.node;; node = tree_.follow(*node, "vin-supply")) {
            changes_.retire(*node);
            if (node == supply.gate)
                break;
        }
        keep_on(request_.parts.supply(supply.gate->find("vin-supply"), {}));
        return taken_line(*supply.line);
    }

    /// With this property, Rockchip's driver switches the regulator off to power the panel.
    bool is_supply_inverted() const { return site_.old && site_.old->panel->find("power-invert"); }

    bool take_vdd() {
        if (const std::string reason = obstacle(*vdd_); !reason.empty()) {
            changes_.warn("the supply {} stays with the kernel: {}", vdd_->node->path(), reason);
            return false;
        }
        TreeOutput line = take(*vdd_);
        line.inverted ^= is_supply_inverted();
        fill(taken_.vdd, line, "VDD");
        vdd_.reset();
        return true;
    }

    void keep_vdd() {
        if (!vdd_->gate && board_.vdd) // The user knows of a switch that the tree does not.
            return;
        if (board_.vdd)
            overruled("VDD", *vdd_->node);
        if (board_.transmitter)
            overruled("the transmitter's supply", *vdd_->node);
        board_.vdd = board_.transmitter = std::nullopt;
        properties_.push_back(fmt::format("power-supply = {};", changes_.quote(*vdd_->property)));
        if (is_supply_inverted())
            properties_.emplace_back("power-invert;");
        has_supply_ = true;
        changes_.enable(*vdd_->node);
        if (!vdd_->gate)
            return;
        warn_of_kernel_vdd(request_, changes_);
        if (request_.take_lines || request_.binding->has(Binding::delays))
            return;
        if (vdd_->shared_with)
            changes_.warn("{} gets no delays: it also feeds {}", vdd_->gate->path(),
                          vdd_->shared_with->path());
        else if (!vdd_->line)
            changes_.warn("{} gets no delays: only a regulator-fixed has them", vdd_->gate->path());
        else
            changes_.add(*vdd_->gate, vdd_delays(request_, vdd_->gate, changes_));
    }

    void pass_on_enable(const TreeLine& line) {
        handled_.insert(line.property);
        const std::string reason = request_.take_lines ? obstacle(line) : "";
        if (!request_.take_lines || !reason.empty()) {
            if (request_.take_lines)
                changes_.warn("the enable line stays with the kernel: {}", reason);
            if (std::exchange(board_.enable, std::nullopt))
                overruled("the enable line", *line.chip);
            properties_.push_back(
                fmt::format("enable-gpios = {};", changes_.quote(*line.property)));
        } else if (!taken_.vdd && !(vdd_ && vdd_->gate)) {
            fill(taken_.vdd, taken_line(line), "VDD");
            changes_.warn(
                "nothing else switches the panel's power, so its enable line is wired as VDD");
        } else {
            fill(taken_.enable, taken_line(line), "the enable line");
        }
    }

    /// Each driver treats a reset line in its own way, so only the same binding can keep one.
    void pass_on_reset(const TreeLine& line) {
        if (request_.take_lines && obstacle(line).empty()) {
            handled_.insert(line.property);
            taken_.reset = taken_line(line);
            if (reset_pin(request_.panel).empty())
                changes_.warn("the reset line {} is free now, but {} has no reset pin, so nothing "
                              "drives it. If the board needs it, add it to the panel's [sequence]",
                              line.name(), request_.panel.model);
        } else if (request_.binding == site_.old_binding()) {
            if (request_.take_lines)
                changes_.warn("the reset line stays with the kernel: {}", obstacle(line));
            properties_.push_back(fmt::format("reset-gpios = {};", changes_.quote(*line.property)));
            for (const char* name : {"reset-delay-ms", "init-delay-ms"})
                if (const auto delay = site_.old->panel->number(name))
                    properties_.push_back(fmt::format("{} = <{}>;", name, *delay));
            handled_.insert(line.property);
        }
    }

    void add_delays() {
        if (request_.take_lines)
            return;
        if (request_.binding->has(Binding::delays))
            append(properties_, panel_delays(request_, changes_));
        else if (request_.binding == &Binding::tilcdc_panel)
            changes_.warn("ti,tilcdc,panel has no delays, and switches the enable line and the "
                          "backlight together. Use --take-lines to enforce the datasheet");
    }

    bool take_backlight(const TreeBacklight& backlight) {
        const TreeNode& node = *backlight.node;
        std::string reason;
        if (!node.is_compatible("pwm-backlight") && !node.is_compatible("gpio-backlight"))
            reason = "it has a driver of its own";
        else if (backlight.enable)
            reason = obstacle(*backlight.enable);
        for (const TreeNode* user : request_.parts.users(node))
            if (user != ours_.front() && user->enabled())
                reason = "it is also the backlight of " + user->path();
        if (!reason.empty()) {
            changes_.warn("the backlight {} stays with the kernel: {}", node.path(), reason);
            ours_[1] = nullptr; // So a supply that it shares with the panel stays too.
            if (vdd_)
                vdd_ = request_.parts.supply(vdd_->property, ours_);
            return false;
        }

        changes_.retire(node);
        if (backlight.enable)
            fill(taken_.blen, taken_line(*backlight.enable), "the backlight's enable");
        if (const auto& pwm = backlight.pwm) {
            changes_.enable(*pwm->chip);
            fill(taken_.pwm,
                 {.index = static_cast<int>(pwm->channel),
                  .inverted = pwm->inverted != has_falling_levels(backlight),
                  .node = pwm->chip},
                 "the PWM");
            taken_.pwm_hz = choose_pwm_frequency(request_.panel, taken_, *pwm, changes_);
        }
        const auto supply = request_.parts.supply(node.find("power-supply"), ours_);
        if (supply && vdd_ && supply->gate == vdd_->gate) {
            if (supply->node != vdd_->node && obstacle(*vdd_).empty())
                take(*supply);
        } else if (supply && obstacle(*supply).empty()) {
            fill(taken_.backlight_supply, take(*supply), "the backlight's supply");
        } else if (supply) {
            changes_.warn("the backlight's supply {} stays with the kernel: {}",
                          supply->node->path(), obstacle(*supply));
            keep_on(supply);
        }
        return true;
    }

    void keep_backlight(const TreeBacklight& backlight) {
        const TreeNode& node = *backlight.node;
        if (board_.pwm || board_.blen || board_.backlight_supply)
            overruled("the backlight", node);
        board_.pwm = board_.blen = board_.backlight_supply = std::nullopt;
        board_.backlight_device.clear();
        if (request_.binding->has(Binding::lines))
            properties_.push_back(fmt::format("backlight = <{}>;", changes_.refer(node)));
        changes_.enable(node);
        if (backlight.supply)
            changes_.enable(*backlight.supply->node);
        if (request_.take_lines)
            return;
        const bool dims = node.is_compatible("pwm-backlight") && backlight.pwm;
        const bool delayed = dims && backlight.enable && request_.binding->has(Binding::lines);
        warn_of_kernel_backlight(request_, delayed, changes_);
        if (delayed)
            changes_.add(node, backlight_delays(request_, &node, changes_));
        if (backlight.enable && backlight.enable->open_drain)
            changes_.carried.insert("enable");
        if (dims && backlight.pwm->hertz())
            changes_.merge(retune_backlight(request_, backlight));
    }

    /// A line that two nodes shared is one line.
    void fill(std::optional<TreeOutput>& slot, const TreeOutput& output, std::string_view part) {
        for (auto* other : {&taken_.vdd, &taken_.enable, &taken_.blen, &taken_.backlight_supply})
            if (other != &slot && &slot != &taken_.pwm && *other && (*other)->node == output.node &&
                (*other)->index == output.index) {
                changes_.warn("{} is on the same line as another part, and is wired once", part);
                if (&slot != &taken_.vdd)
                    return;
                other->reset();
            }
        if (slot && (slot->node != output.node || slot->index != output.index))
            overruled(part, *output.node);
        slot = output;
    }

    void overruled(std::string_view part, const TreeNode& node) {
        changes_.warn("the wiring given for {} is left out: the tree has its own, at {}", part,
                      node.path());
    }

    /// The binding of panel-dpi requires a supply, but its driver does not. So a stand-in is added
    /// only if the tree shows that the kernel has the driver for one.
    bool wants_rail() const {
        const bool had_none =
            site_.old_binding() == request_.binding && site_.old->supplies.empty();
        return request_.binding == &Binding::panel_dpi && !has_supply_ && !had_none &&
               !board_.vdd && !board_.transmitter &&
               std::ranges::any_of(tree_.nodes(), [](const TreeNode& node) {
                   return node.is_compatible("regulator-fixed") && node.enabled();
               });
    }

    /// Nodes for the parts that the request names and the tree lacks.
    void add_new_parts() {
        if (!request_.binding->has(Binding::supply) && (board_.vdd || board_.transmitter))
            throw bad_input("{} cannot switch a supply", request_.binding->compatible)
                .advise("Give --take-lines, so that panelctl switches it.");
        for (const WiredPart& part : wired_parts(board_)) {
            TreeOutput& output = *part.output;
            if (!output.node)
                throw bad_input("the tree does not have {}", output.unknown);
            output.reference = changes_.refer(*output.node);
            if (part.is_pwm)
                changes_.enable(*output.node);
        }
        if (wants_rail()) {
            NewNode rail = regulator_node(request_.panel, "rail", changes_);
            append(rail.statements,
                   {"/* The binding of panel-dpi wants a supply. This switches nothing. */",
                    "regulator-always-on;"});
            properties_.push_back(fmt::format("power-supply = <&{}>;", rail.label));
            changes_.add(rail);
        }
        const PartNodes parts = part_nodes(request_, changes_);
        for (const NewNode& node : parts.nodes)
            changes_.add(node);
        append(properties_, parts.panel_properties);
    }

    FitRequest request_;
    ExportBoard& board_; ///< Of `request_`. A part leaves it once it has an owner.
    const DeviceTree& tree_;
    const Site& site_;
    Changes changes_;
    Strings properties_;
    ExportBoard taken_;
    std::set<const TreeProperty*> handled_;
    bool has_supply_ = false;
    std::vector<const TreeNode*> ours_; ///< The old panel and its backlight first.
    std::optional<TreeSupply> vdd_;     ///< While it is the kernel's.
};

} // namespace

PowerPlan plan_power(const FitRequest& request, const Site& site) {
    return PowerPlanner(request, site).plan();
}

} // namespace panelctl
