#include "formats/export/tree_fit.hpp"

#include "formats/export/writers.hpp"
#include "panel/duty.hpp"

#include <algorithm>

namespace panelctl {
namespace {

/// Writes the nodes that are new: the panel's, and those for the parts in `request.board`.
class TreeWriter {
public:
    TreeWriter(const ExportRequest& request, const Joints& joints, Export& out)
        : request_(request), panel_(request.panel), board_(request.board), joints_(joints),
          out_(out) {}

    std::string nodes(std::string_view root) {
        source_.open(root);
        write_supplies();
        write_backlight();
        if (joints_.encoder)
            write_encoder();
        write_panel();
        source_.close();
        return source_.text();
    }

    /// Nodes for the controllers that nodes() referred to, so that it compiles without a board.
    std::string stand_ins() const {
        if (controllers_.empty())
            return {};
        TreeText source;
        source.open("/");
        int number = 0;
        for (const auto& [label, kinds] : controllers_) {
            source.open(fmt::format("{}: stand-in-{}", label, ++number));
            for (const std::string& kind : kinds)
                source.line("#{}-cells = <{}>;", kind, kind == "gpio" ? 2 : 3);
            if (kinds.contains("gpio"))
                source.line("gpio-controller;");
            source.close();
        }
        source.close();
        return '\n' + source.text();
    }

private:
    std::string label(std::string_view part) const { return new_label(panel_, part); }

    /// Names of its own keep a node from merging with one that the board already has.
    void open(std::string_view part, std::string_view kind) {
        std::string name = fmt::format("{}-{}", kind, label(kind == "regulator" ? part : ""));
        std::replace(name.begin(), name.end(), '_', '-');
        if (name.ends_with('-'))
            name.pop_back();
        if (part == "panel" && !joints_.panel_name.empty())
            name = joints_.panel_name;
        source_.open(label(part) + ": " + (joints_.patch ? joints_.patch->free_name(name) : name));
    }

    void add(const Strings& statements) {
        for (const std::string& statement : statements)
            source_.add(statement);
    }

    /// "&gpio1", or a placeholder that cannot be mistaken for a label.
    std::string controller(const TreeOutput& output, const std::string& kind,
                           std::string_view part) {
        if (joints_.patch && !output.node)
            throw bad_input("the tree does not have {}", output.wanted);
        if (joints_.patch)
            return joints_.patch->refer(*output.node);
        std::string name = output.label;
        if (name.empty()) {
            name = "PLACEHOLDER_" + upper(part);
            out_.warnings.push_back(fmt::format("{} stands for {}", name, output.wanted));
        }
        controllers_[name].insert(kind);
        return '&' + name;
    }

    /// The flags are numbers, so that the text needs no header.
    void write_gpio(std::string_view property, const TreeOutput& line, std::string_view part) {
        const bool banked = line.node && line.node->number("#gpio-cells") == 3U;
        source_.line("{} = <{} {} {}>; /* active {}{} */", property, controller(line, "gpio", part),
                     banked ? fmt::format("{} {}", line.index / 32, line.index % 32)
                            : std::to_string(line.index),
                     (line.inverted ? 1 : 0) | (line.open_drain ? 6 : 0),
                     line.inverted ? "low" : "high", line.open_drain ? ", open drain" : "");
    }

    void write_pwm(const TreeOutput& pwm, Duration period) {
        const unsigned cells = pwm.node ? pwm.node->number("#pwm-cells").value_or(3) : 3;
        if (cells < (pwm.inverted ? 3 : 2))
            throw bad_input("{} has no cell for the PWM's {}", pwm.node->path(),
                            cells < 2 ? "channel or period" : "polarity");
        source_.line("pwms = <{} {} {}{}>;", controller(pwm, "pwm", "pwm"), pwm.index,
                     period.count(),
                     cells < 3      ? ""
                     : pwm.inverted ? " 1"
                                    : " 0");
        if (pwm.node)
            joints_.patch->enable(*pwm.node);
        out_.carried.insert("pwm_hz");
    }

    void open_regulator(const std::string& part, const std::optional<TreeOutput>& line) {
        open(part, "regulator");
        source_.line("compatible = \"regulator-fixed\";");
        source_.line("regulator-name = \"{}\";", label(part));
        if (line)
            write_gpio("gpio", *line, part);
        if (line && !line->inverted)
            source_.line("enable-active-high;");
    }

    /// The part whose regulator the panel names, if it is a new one.
    std::string supply_part() const {
        if (board_.vdd || board_.transmitter)
            return board_.vdd ? "vdd" : "transmitter";
        const bool is_dpi = panel_.link.type == Link::Type::parallel;
        return is_dpi && joints_.patch && !joints_.has_supply ? "rail" : "";
    }

    void write_supplies() {
        if (supply_part() == "rail") {
            open_regulator("rail", std::nullopt);
            source_.line("/* The binding of panel-dpi wants a supply. This switches nothing. */");
            source_.line("regulator-always-on;");
            source_.close();
        }
        if (board_.transmitter) {
            open_regulator("transmitter", board_.transmitter);
            source_.close();
        }
        if (!board_.vdd)
            return;
        open_regulator("vdd", board_.vdd);
        if (board_.transmitter) // A regulator's input comes on before it, and goes off after it.
            source_.line("vin-supply = <&{}>;", label("transmitter"));
        add(vdd_delays(request_, nullptr, out_));
        source_.close();
        warn_of_kernels_vdd(request_, out_);
    }

    void write_backlight() {
        if (!board_.pwm && !board_.backlight_device.empty())
            out_.warnings.push_back(fmt::format(
                "the backlight \"{}\" has a node already, and is not linked to the panel",
                board_.backlight_device));
        if (board_.pwm) {
            write_pwm_backlight();
        } else if (board_.blen) {
            open("backlight", "backlight");
            source_.line("compatible = \"gpio-backlight\";");
            write_gpio("gpios", *board_.blen, "blen");
            source_.close();
        }
        if (board_.backlight_supply && !board_.pwm)
            out_.warnings.emplace_back(
                "the backlight's supply is left out: only a PWM backlight has one");
        if (board_.blen && board_.blen->open_drain)
            out_.carried.insert("enable");
        if (board_.pwm || board_.blen)
            warn_of_kernels_light(board_.pwm && board_.blen, out_);
    }

    void write_pwm_backlight() {
        if (board_.backlight_supply) {
            open_regulator("lamp", board_.backlight_supply);
            source_.close();
        }
        open("backlight", "backlight");
        source_.line("compatible = \"pwm-backlight\";");
        write_pwm(*board_.pwm, DutyRange(panel_.backlight, board_.pwm_hz).period());
        if (board_.backlight_supply)
            source_.line("power-supply = <&{}>;", label("lamp"));
        if (board_.blen) {
            write_gpio("enable-gpios", *board_.blen, "blen");
            add(backlight_delays(request_, nullptr, out_));
        }
        add(brightness_table(request_, board_.pwm_hz, board_.brightness_percent, out_));
        source_.close();
    }

    void write_encoder() {
        open("encoder", "lvds-encoder");
        source_.line("/* Put the transmitter's own name before this, if the kernel lists it. */");
        source_.line("compatible = \"lvds-encoder\";");
        write_ports({{"encoder_in", joints_.outputs.at(0)}, {"encoder_out", '&' + label("in")}});
        source_.close();
    }

    void write_panel() {
        const std::string mapping = export_mapping(request_, out_);
        open("panel", "panel");
        source_.line("compatible = \"{}\", \"{}\";", compatible_of(panel_),
                     mapping.empty() ? "panel-dpi" : "panel-lvds");
        if (!mapping.empty())
            source_.line("data-mapping = \"{}\";", mapping);
        // panel-lvds does not probe without them.
        source_.line("width-mm = <{:.0f}>;", panel_.glass.width_mm.value_or(0));
        source_.line("height-mm = <{:.0f}>;", panel_.glass.height_mm.value_or(0));
        if (board_.rotation)
            source_.line("rotation = <{}>;", *board_.rotation);
        out_.carried.insert("rotation");
        if (const std::string supply = supply_part(); !supply.empty())
            source_.line("power-supply = <&{}>;", label(supply));
        if (board_.enable)
            write_gpio("enable-gpios", *board_.enable, "enable");
        if (board_.pwm || board_.blen)
            source_.line("backlight = <&{}>;", label("backlight"));
        add(joints_.properties);
        write_timing();
        if (joints_.has_port)
            write_inputs();
        source_.close();
    }

    void write_axis(const std::string& prefix, const AxisTable& table, const Axis& axis) {
        const auto row = [&](const char* property, const char* key, const Range& range, int count) {
            if (!range.min || !range.max || !range.allows(count))
                return source_.line("{}{} = <{}>;", prefix, property, count);
            source_.line("{}{} = <{:.0f} {} {:.0f}>;", prefix, property, *range.min, count,
                         *range.max);
            out_.carried.insert(prefix + key);
        };
        source_.line("{}active = <{}>;", prefix, axis.active);
        row("front-porch", "_front_porch", table.front_porch, axis.front_porch);
        row("sync-len", "_sync", table.sync, axis.sync);
        row("back-porch", "_back_porch", table.back_porch, axis.back_porch);
        source_.line("{}sync-active = <{:d}>;", prefix, axis.sync_high);
    }

    void write_timing() {
        const Timing timing = panel_.kms_timing();
        source_.open("panel-timing");
        // The binding has no range for the clock.
        source_.line("clock-frequency = <{}>;", request_.mode.clock_khz * 1000);
        write_axis("h", timing.h, request_.mode.h);
        write_axis("v", timing.v, request_.mode.v);
        source_.line("de-active = <{:d}>;", panel_.link.de_high);
        if (panel_.link.type == Link::Type::parallel) // The edge that drives, not that samples.
            source_.line("pixelclk-active = <{:d}>;", !panel_.link.samples_on_rising_edge);
        source_.close();
    }

    struct Port {
        std::string part;
        std::string remote; ///< Empty if it is not linked.
        const char* pixels = nullptr;
    };

    void write_ports(const std::vector<Port>& ports) {
        const bool several = ports.size() > 1;
        if (several) {
            source_.open("ports");
            source_.add("#address-cells = <1>;\n#size-cells = <0>;");
        }
        for (std::size_t i = 0; i < ports.size(); ++i) {
            source_.open(several ? fmt::format("port@{}", i) : "port");
            if (several)
                source_.line("reg = <{}>;", i);
            if (ports[i].pixels)
                source_.line("dual-lvds-{}-pixels;", ports[i].pixels);
            source_.open(label(ports[i].part) + ": endpoint");
            if (!ports[i].remote.empty())
                source_.line("remote-endpoint = <{}>;", ports[i].remote);
            source_.close();
            source_.close();
        }
        if (several)
            source_.close();
    }

    void write_inputs() {
        Strings remotes = joints_.encoder ? Strings{'&' + label("encoder_out")} : joints_.outputs;
        remotes.resize(2);
        if (panel_.link.channels == 1)
            return write_ports({{"in", remotes[0]}});
        write_ports({{"in_odd", remotes[0], "odd"}, {"in_even", remotes[1], "even"}});
        out_.carried.insert("channels");
    }

    const ExportRequest& request_;
    const Panel& panel_;
    const ExportBoard& board_;
    const Joints& joints_;
    Export& out_;
    TreeText source_;
    std::map<std::string, std::set<std::string>> controllers_; ///< "gpio" or "pwm", by label.
};

/// With no tree to look at, the user's labels are all that is known of the board.
std::string labelled_source(const ExportRequest& request, bool overlay, Export& out) {
    const Panel& panel = request.panel;
    Joints joints;
    TreeText links;
    for (const std::string& endpoint : request.board.endpoints) {
        links.open('&' + endpoint);
        links.line("remote-endpoint = <&{}>;",
                   new_label(panel, input_part(panel, joints, joints.outputs.size())));
        links.close();
        joints.outputs.push_back('&' + endpoint);
    }
    TreeWriter writer(request, joints, out);
    std::string text =
        writer.nodes(overlay ? "&{/}" : "/") + (links.text().empty() ? "" : '\n' + links.text());
    out.carried.insert({"de", "samples_on"});
    if (panel.link.type == Link::Type::parallel)
        out.warnings.push_back(
            fmt::format("panel-dpi cannot state the bus's width: set {} bits on the controller",
                        3 * panel.link.bits));
    out.warnings.emplace_back(
        joints.outputs.empty()
            ? "the panel is linked to no display controller. Give the board's tree with --tree, or "
              "name the controller's endpoint with --endpoint"
            : "the controller may need an lvds-encoder, or a mapping or a width of its own. With "
              "--tree, export sees to that");
    // dtc needs the version first in a file, and refuses it anywhere else.
    if (overlay || request.board.joins_a_tree)
        return text;
    return "/dts-v1/;\n" + writer.stand_ins() +
           "\n/* All above only lets this compile alone. Append the rest to the board's file. "
           "*/\n\n" +
           text;
}

std::string fitted_source(ExportRequest request, bool overlay, Export& out) {
    const DeviceTree& tree = *request.tree;
    if (tree.root().child("__fixups__") || tree.root().child("fragment@0"))
        throw bad_input("{} is an overlay", tree.root().place)
            .advise("Give the tree that the board boots.");
    if (!tree.loss().empty())
        out.warnings.push_back(tree.loss());
    TreePatch patch(tree, overlay);
    const Strings& named = request.board.endpoints;
    const Site site = choose_site(tree, patch.parts(), named.empty() ? "" : named.front());
    Joints joints{&patch};
    link_panel(request, site, joints, out);
    hand_over(request, site.old, joints, out);
    const std::string nodes = TreeWriter(request, joints, out).nodes(overlay ? "&{/}" : "/");
    if (patch.holds_phandles())
        out.warnings.emplace_back("the tree has no labels, so the overlay holds its phandles, and "
                                  "fits no other build of it");
    return patch.deletions() + nodes + patch.amendments();
}

} // namespace

std::string new_label(const Panel& panel, std::string_view part) {
    return fmt::format("{}_{}", identifier_of(panel.name.substr(0, 16)), part);
}

std::string input_part(const Panel& panel, const Joints& joints, std::size_t channel) {
    if (panel.link.channels == 2)
        return channel == 0 ? "in_odd" : "in_even";
    return joints.encoder ? "encoder_in" : "in";
}

void write_dts(const ExportRequest& request, Export& out) {
    out.content =
        request.tree ? fitted_source(request, false, out) : labelled_source(request, false, out);
}

void write_overlay(const ExportRequest& request, Export& out) {
    out.content = "/dts-v1/;\n/plugin/;\n\n" + (request.tree ? fitted_source(request, true, out)
                                                             : labelled_source(request, true, out));
}

void write_dtb(const ExportRequest& request, Export& out) {
    if (!request.tree)
        throw bad_input("dtb needs the tree that the board boots").advise("Give it with --tree.");
    request.tree->require_whole();
    out.changes = fitted_source(request, false, out);
    amend_tree(*request.tree, {"the changes", out.changes});
    out.content = write_tree_blob(*request.tree);
    out.binary = true;
}

} // namespace panelctl
