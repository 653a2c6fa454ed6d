#pragma once

#include "devicetree/tree.hpp"

/// Which driver a node needs, and which drivers a kernel has.
namespace panelctl {

/// The kernel option that builds the driver for a compatible string, such as
/// "CONFIG_DRM_PANEL_LVDS". Empty if panelctl does not know that driver.
std::string option_for(std::string_view compatible);

/// The first of a node's compatible strings whose driver panelctl knows. Empty if there is none.
std::string known_compatible(const TreeNode& node);

class Kernel {
public:
    /// `path` is a kernel's config, plain or gzipped, or a root folder that holds /lib/modules or
    /// /boot/config-*. "/" is the running kernel. Throws bad input if `path` is none of these.
    static Kernel read(const Path& path);

    /// The file or folder that the answers come from, for messages.
    const std::string& name() const { return name_; }

    /// What this kernel lacks to bind a compatible string, as a phrase that names the option. Empty
    /// if the driver is built in or is a module, and also if panelctl does not know the driver.
    std::string lacks(std::string_view compatible) const;

    /// Throws that phrase as bad input. `user` says what needs the driver.
    void require(std::string_view compatible, std::string_view user) const;

    /// The module that claims one of the node's compatible strings. Empty if none is listed.
    std::string module_for(const TreeNode& node) const;

private:
    bool has(std::string_view option) const;
    void read_config(const Path& file);
    void read_modules(const Path& folder);
    void read_version(std::string_view release);

    std::string name_;
    std::optional<std::pair<int, int>> version_;
    std::map<std::string, char, std::less<>> options_; ///< 'y' or 'm'. Empty without a config.
    std::set<std::string> modules_;                    ///< Built in or installed, with _ for -.
    std::map<std::string, std::string> aliases_;       ///< The module for each compatible string.
    bool running_ = false;
};

} // namespace panelctl
