#pragma once

#include "base/file.hpp"
#include "panel/duty.hpp"

namespace panelctl {

/// The newest version of the board file. panelctl-board(5) describes it.
constexpr int board_format = 1;

struct LineWiring {
    std::string line; ///< A line's name, or CHIP:OFFSET.
    bool active_low = false;
    std::optional<bool> open_drain; ///< Unset: as the panel file says for BLEN, else push-pull.
};

struct PwmWiring {
    std::string chip;
    int channel = 0;

    std::string name() const { return chip + ':' + std::to_string(channel); }
    static std::optional<PwmWiring> parse(std::string_view text); ///< From such a name.
};

/// A board file: what is connected to what. A part that it leaves out is not wired.
struct Wiring {
    std::string origin; ///< The file, for messages. Empty if there was none.

    struct Display {
        std::string device;       ///< If this or `connector` is empty, find_output() chooses.
        std::string connector;    ///< A name, a type or a device-tree path.
        std::string pixel_format; ///< "xrgb8888", "rgb565", or empty for the first that works.
        std::string mapping;      ///< What the LVDS transmitter sends, if stated.
        bool mirror_x = false;
        bool mirror_y = false;
        std::optional<int> rotation; ///< Overrides the panel file's.
    } display;

    struct Power {
        std::optional<LineWiring> vdd;
        std::optional<LineWiring> transmitter;
        std::optional<double> vdd_rise_ms; ///< Measured on this board. Unset: the panel's maximum.
        std::optional<double> vdd_fall_ms;
        std::string when_blanked;         ///< "dark", "off", or empty to follow the datasheet.
        std::optional<LineWiring> enable; ///< The panel's enable pin, active while VDD is on.
        bool by_kernel = false;           ///< Not from the file: the panel's driver switches VDD.
    } power;

    struct Backlight {
        std::optional<LineWiring> blen;
        std::optional<LineWiring> supply;
        std::optional<PwmWiring> pwm;
        std::string device;                 ///< In /sys/class/backlight, in place of `pwm`.
        std::optional<double> frequency_hz; ///< See pwm_frequency().
        bool inverted = false;
        double brightness = 100; ///< Until a level has been saved.

        // The rest is not from the file. add_kernel_parts() sets it.

        /// What names `device`. If only the device tree does, its brightness is restored at exit.
        enum class NamedBy { board_file, tree, both } named_by = NamedBy::board_file;
        bool on_off_only = false; ///< The datasheet forbids the kernel's PWM frequency.

        /// Whether `device` is the backlight that the kernel ties to the panel.
        bool from_tree() const { return named_by != NamedBy::board_file; }

        /// False if the kernel runs the PWM, and neither the tree nor the file gives its frequency.
        bool frequency_known() const { return device.empty() || frequency_hz; }
    } backlight;

    /// Either `device`, or `sck`, `mosi` and `cs`.
    struct SpiBus {
        std::string device; ///< For spidev: "spi0.0".
        std::optional<LineWiring> sck;
        std::optional<LineWiring> mosi;
        std::optional<LineWiring> cs;
        std::optional<LineWiring> dc;

        bool wired() const { return !device.empty() || sck; }
    } spi;

    // By their names in the panel file.
    std::map<std::string, LineWiring> straps;
    std::map<std::string, LineWiring> lines; ///< The sequence's supplies and pins.

    /// The conditions that decide the level of each strap: see Strap::when.
    Strings strap_conditions() const;

    /// Each value that is not the default, by its key in the file.
    std::map<std::string, std::string> stated() const;
};

/// One wired line, and where it belongs in the Board.
struct LineRole {
    std::string key; ///< In the board file.
    std::string line;
    bool active_low;
    bool open_drain;
    std::string part; ///< "vdd", "blen", a strap, a name in the panel's sequence, "spi.sck"...

    /// The error for when the role `other_key` has the same line.
    Error clash_with(std::string_view other_key, std::string_view line_name) const {
        return bad_input("{} and {} are both {}", other_key, key, line_name).advise("Keep one.");
    }
};

/// The wired lines, in the order of power-down: claiming one may already switch it off.
std::vector<LineRole> line_roles(const Panel& panel, const Wiring& wiring);

/// These throw bad input that lists every error of the file. `origin` is for messages.
Wiring read_board_file(const Path& path);
Wiring parse_board_file(std::string_view text, const std::string& origin);

/// The board file's frequency. Without one, 1000 Hz if the panel allows that, and otherwise the
/// panel's typical frequency or the nearest allowed one.
double pwm_frequency(const Panel& panel, const Wiring& wiring);

DutyRange duty_range(const Panel& panel, const Wiring& wiring);

/// The rotation at which the panel is mounted, in degrees as in the device tree.
int mounting_of(const Panel& panel, const Wiring& wiring);

/// Whether VDD goes off while an application has stopped the video signal.
bool cuts_when_blanked(const Panel& panel, const Wiring& wiring);

/// Every reason why `wiring` cannot drive this panel: it is for another kind of panel, gives one
/// GPIO line two jobs, leaves a strap's level unknown, or has no bus for the panel's commands.
std::vector<Error> wiring_errors(const Panel& panel, const Wiring& wiring);

/// The panel's inputs that the board does not switch.
Strings unwired_parts(const Panel& panel, const Wiring& wiring);

/// A sentence for each datasheet limit that this board exceeds, whatever the mode is.
Strings board_violations(const Panel& panel, const Wiring& wiring);

/// The violations() of the mode, and then the board_violations().
Strings datasheet_problems(const Panel& panel, const Mode& mode, const Wiring& wiring);

} // namespace panelctl
