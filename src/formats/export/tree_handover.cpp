#include "formats/export/tree_fit.hpp"

#include "panel/duty.hpp"
#include "panel/panel_file.hpp"

#include <algorithm>
#include <cmath>

namespace panelctl {
namespace {

TreeOutput taken_line(const TreeLine& line) {
    return {.index = static_cast<int>(line.offset.value_or(0)),
            .inverted = line.active_low,
            .open_drain = line.open_drain,
            .node = line.chip};
}

/// Some boards invert their PWM by running the table backwards.
bool falls(const std::vector<double>& duties) {
    return !duties.empty() && duties.front() > duties.back();
}

class Handover {
public:
    Handover(ExportRequest& request, Joints& joints, Export& out)
        : request_(request), board_(request.board), joints_(joints), out_(out),
          patch_(*joints.patch), tree_(patch_.tree()) {}

    void run(const std::optional<PanelChain>& old) {
        const TreeNode* panel = old ? old->panel : nullptr;
        const auto backlight = old ? old->backlight : unused_backlight();
        ours_ = {panel, backlight ? backlight->node : nullptr};
        for (const TreeNode* source : old ? old->sources : std::vector<const TreeNode*>{})
            if (patch_.is_retired(*source))
                ours_.push_back(source);
        if (old && !old->supplies.empty())
            vdd_ = patch_.parts().supply(old->supplies.front().property, ours_);
        if (old)
            warn_of_losses(*old);

        if (request_.take_lines) {
            out_.taken = board_;
            board_ = {.mapping = board_.mapping, .rotation = board_.rotation};
        }
        if (backlight && !(request_.take_lines && take_backlight(*backlight)))
            keep_backlight(*backlight);
        const bool took_vdd = vdd_ && request_.take_lines && take_vdd();
        if (vdd_ && !took_vdd)
            keep_vdd();
        if (old && old->enable)
            pass_on_enable(*old->enable);
        keep_pads();
    }

private:
    template <class... Args>
    void warn(fmt::format_string<Args...> format, Args&&... args) {
        out_.warnings.push_back(fmt::format(format, std::forward<Args>(args)...));
    }

    /// Trees from before the graph have a backlight, and no panel's node to name it.
    std::optional<TreeBacklight> unused_backlight() {
        std::vector<const TreeNode*> found;
        for (const TreeNode& node : tree_.nodes())
            if ((node.is_compatible("pwm-backlight") || node.is_compatible("gpio-backlight")) &&
                node.enabled() && patch_.parts().users(node).empty())
                found.push_back(&node);
        if (found.size() != 1 || board_.pwm || board_.blen)
            return std::nullopt;
        warn("{} belongs to no panel, and is taken to be this one's", found[0]->path());
        return patch_.parts().backlight(*found[0], nullptr);
    }

    void warn_of_losses(const PanelChain& old) {
        Strings lost;
        for (const TreeProperty* property : old.panel->ordered_properties()) {
            const std::string name = lower(property->name);
            const bool is_wiring = name.ends_with("-supply") || name.ends_with("-gpios") ||
                                   name.ends_with("-gpio") || name == "data-mirror" ||
                                   (name == "rotation" && !board_.rotation);
            if (is_wiring && !(vdd_ && vdd_->property == property) &&
                !(old.enable && old.enable->property == property))
                lost.push_back(property->name);
        }
        if (!lost.empty())
            warn("the new panel's node does not take over {} from {}", join(lost),
                 old.panel->path());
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
                    return fmt::format("{} has its line too", node.path());
        return "";
    }

    bool is_ours(const TreeNode& node) const {
        return std::find(ours_.begin(), ours_.end(), &node) != ours_.end() ||
               patch_.is_retired(node) || (vdd_ && vdd_->gate == &node && !vdd_->shared_with);
    }

    std::string obstacle(const TreeSupply& supply) const {
        if (!supply.gate)
            return "it is always on";
        if (supply.shared_with)
            return "it also feeds " + supply.shared_with->path();
        return supply.line ? obstacle(*supply.line) : "its switch is no GPIO";
    }

    /// The kernel switches a regulator off once nothing uses it.
    void keep_on(const std::optional<TreeSupply>& supply) {
        if (!supply || !supply->gate || (vdd_ && vdd_->gate == supply->gate))
            return;
        patch_.add(*supply->gate, "regulator-always-on;");
        warn("{} is now always on, since the kernel no longer knows who needs it",
             supply->gate->path());
    }

    TreeOutput take(const TreeSupply& supply) {
        for (const TreeNode* node = supply.node;; node = tree_.follow(*node, "vin-supply")) {
            patch_.retire(*node);
            if (node == supply.gate)
                break;
        }
        keep_on(patch_.parts().supply(supply.gate->find("vin-supply"), {}));
        return taken_line(*supply.line);
    }

    bool take_vdd() {
        if (const std::string reason = obstacle(*vdd_); !reason.empty()) {
            warn("the supply {} stays with the kernel: {}", vdd_->node->path(), reason);
            return false;
        }
        fill(out_.taken.vdd, take(*vdd_), "VDD");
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
        joints_.properties.push_back(
            fmt::format("power-supply = {};", patch_.quote(*vdd_->property)));
        joints_.has_supply = true;
        patch_.enable(*vdd_->node);
        if (!vdd_->gate)
            return;
        warn_of_kernels_vdd(request_, out_);
        if (request_.take_lines)
            return;
        if (vdd_->shared_with)
            warn("{} gets no delays: it also feeds {}", vdd_->gate->path(),
                 vdd_->shared_with->path());
        else if (!vdd_->line)
            warn("{} gets no delays: only a regulator-fixed has them", vdd_->gate->path());
        else
            amend(*vdd_->gate, vdd_delays(request_, vdd_->gate, out_));
    }

    void pass_on_enable(const TreeLine& line) {
        ExportBoard& taken = out_.taken;
        const std::string reason = request_.take_lines ? obstacle(line) : "";
        if (!request_.take_lines || !reason.empty()) {
            if (request_.take_lines)
                warn("the enable line stays with the kernel: {}", reason);
            if (std::exchange(board_.enable, std::nullopt))
                overruled("the enable line", *line.chip);
            joints_.properties.push_back(
                fmt::format("enable-gpios = {};", patch_.quote(*line.property)));
        } else if (!taken.vdd && !(vdd_ && vdd_->gate)) {
            fill(taken.vdd, taken_line(line), "VDD");
            warn("nothing else switches the panel's power, so its enable line is wired as VDD");
        } else {
            fill(taken.enable, taken_line(line), "the enable line");
        }
    }

    bool take_backlight(const TreeBacklight& backlight) {
        const TreeNode& node = *backlight.node;
        std::string reason;
        if (!node.is_compatible("pwm-backlight") && !node.is_compatible("gpio-backlight"))
            reason = "it has a driver of its own";
        else if (backlight.enable)
            reason = obstacle(*backlight.enable);
        for (const TreeNode* user : patch_.parts().users(node))
            if (user != ours_.front() && user->enabled())
                reason = "it also lights " + user->path();
        if (!reason.empty()) {
            warn("the backlight {} stays with the kernel: {}", node.path(), reason);
            ours_[1] = nullptr; // So a supply that it shares with the panel stays too.
            if (vdd_)
                vdd_ = patch_.parts().supply(vdd_->property, ours_);
            return false;
        }

        patch_.retire(node);
        ExportBoard& taken = out_.taken;
        if (backlight.enable)
            fill(taken.blen, taken_line(*backlight.enable), "the backlight's enable");
        if (const auto& pwm = backlight.pwm) {
            patch_.enable(*pwm->chip);
            fill(taken.pwm,
                 {.index = static_cast<int>(pwm->channel),
                  .inverted = pwm->inverted != falls(backlight.duties()),
                  .node = pwm->chip},
                 "the PWM");
            taken.pwm_hz = frequency(*pwm, taken);
        }
        const auto supply = patch_.parts().supply(node.find("power-supply"), ours_);
        if (supply && vdd_ && supply->gate == vdd_->gate) {
            if (supply->node != vdd_->node && obstacle(*vdd_).empty())
                take(*supply);
        } else if (supply && obstacle(*supply).empty()) {
            fill(taken.backlight_supply, take(*supply), "the backlight's supply");
        } else if (supply) {
            warn("the backlight's supply {} stays with the kernel: {}", supply->node->path(),
                 obstacle(*supply));
            keep_on(supply);
        }
        return true;
    }

    /// The board's own frequency stays, if the user states none and the panel takes it.
    double frequency(const TreePwm& pwm, const ExportBoard& board) {
        const auto hertz = pwm.hertz();
        if (board.pwm_hz_stated || !hertz)
            return board.pwm_hz;
        if (check_pwm_frequency(request_.panel.backlight, *hertz).ok() &&
            !pwm_bounds.objection(*hertz))
            return *hertz;
        warn("the PWM's {} Hz do not suit the panel, and become {} Hz", format_number(*hertz, 0),
             format_number(board.pwm_hz));
        return board.pwm_hz;
    }

    void keep_backlight(const TreeBacklight& backlight) {
        const TreeNode& node = *backlight.node;
        if (board_.pwm || board_.blen || board_.backlight_supply)
            overruled("the backlight", node);
        board_.pwm = board_.blen = board_.backlight_supply = std::nullopt;
        board_.backlight_device.clear();
        joints_.properties.push_back(fmt::format("backlight = <{}>;", patch_.refer(node)));
        patch_.enable(node);
        if (backlight.supply)
            patch_.enable(*backlight.supply->node);
        if (request_.take_lines)
            return;
        const bool dims = node.is_compatible("pwm-backlight") && backlight.pwm;
        warn_of_kernels_light(dims && backlight.enable, out_);
        if (dims && backlight.enable)
            amend(node, backlight_delays(request_, &node, out_));
        if (backlight.enable && backlight.enable->open_drain)
            out_.carried.insert("enable");
        if (dims && backlight.pwm->hertz())
            retune(backlight, *backlight.pwm);
    }

    /// Gives a pwm-backlight a period and levels that the panel takes, unless it has them.
    void retune(const TreeBacklight& backlight, const TreePwm& pwm) {
        const TreeNode& node = *backlight.node;
        patch_.enable(*pwm.chip);
        const double hertz = frequency(pwm, board_);
        const DutyRange allowed(request_.panel.backlight, hertz);
        if (allowed.period().count() != pwm.period_ns) {
            TreeProperty pwms;
            const TreeProperty& before = *node.find("pwms");
            for (std::size_t i = 0; i < before.size(); ++i)
                pwms.add_cell(i == std::min<std::size_t>(2, before.size() - 1)
                                  ? allowed.period().count()
                                  : before.cell(i));
            patch_.add(node, fmt::format("pwms = {};", patch_.quote(pwms)));
        }
        out_.carried.insert("pwm_hz");

        const std::vector<double> duties = backlight.duties();
        const unsigned steps = node.number("num-interpolated-steps").value_or(0);
        if (falls(duties))
            return;
        if (steps < 2 && !duties.empty() &&
            std::all_of(duties.begin(), duties.end(),
                        [&](double d) { return d == 0 || allowed.allows(allowed.on_time(d)); })) {
            out_.carried.insert({"duty_percent", "min_on_us", "min_off_us"});
            return;
        }
        const std::size_t level = node.number("default-brightness-level").value_or(0);
        const double percent = level / std::max(steps, 1U) < duties.size() && level > 0
                                   ? std::max(1.0, duties[level / std::max(steps, 1U)])
                                   : board_.brightness_percent;
        if (steps != 0)
            patch_.is_overlay() ? patch_.set(node, "num-interpolated-steps", 0)
                                : patch_.unset(node, "num-interpolated-steps");
        amend(node, brightness_table(request_, hertz, percent, out_));
    }

    /// A line that two nodes shared is one line.
    void fill(std::optional<TreeOutput>& slot, const TreeOutput& output, std::string_view part) {
        ExportBoard& taken = out_.taken;
        for (auto* other : {&taken.vdd, &taken.enable, &taken.blen, &taken.backlight_supply})
            if (other != &slot && &slot != &taken.pwm && *other && (*other)->node == output.node &&
                (*other)->index == output.index) {
                warn("{} is on the same line as another part, and is wired once", part);
                if (&slot != &taken.vdd)
                    return;
                other->reset();
            }
        if (slot && (slot->node != output.node || slot->index != output.index))
            overruled(part, *output.node);
        slot = output;
    }

    void overruled(std::string_view part, const TreeNode& node) {
        warn("the wiring given for {} is left out: the tree has its own, at {}", part, node.path());
    }

    void amend(const TreeNode& node, const Strings& statements) {
        for (const std::string& statement : statements)
            patch_.add(node, statement);
    }

    /// On many SoCs claiming a line does not mux its pad. The panel's node always probes before the
    /// connector appears, so it holds the groups of every node that has gone.
    void keep_pads() {
        Strings groups;
        for (const TreeNode* group : patch_.orphaned_pads())
            groups.push_back('<' + patch_.refer(*group) + '>');
        if (!groups.empty())
            joints_.properties.push_back(fmt::format(
                "pinctrl-names = \"default\";\npinctrl-0 = {};", join(groups, ",\n\t")));
    }

    ExportRequest& request_;
    ExportBoard& board_;
    Joints& joints_;
    Export& out_;
    TreePatch& patch_;
    const DeviceTree& tree_;
    std::vector<const TreeNode*> ours_; ///< The old panel and its backlight first.
    std::optional<TreeSupply> vdd_;     ///< While it is the kernel's.
};

} // namespace

void hand_over(ExportRequest& request, const std::optional<PanelChain>& old, Joints& joints,
               Export& out) {
    Handover(request, joints, out).run(old);
}

} // namespace panelctl
