#include "devicetree/kernel.hpp"

#include "base/units.hpp"

#include <fnmatch.h>
#include <sys/utsname.h>
#include <zlib.h>

namespace panelctl {
namespace {

struct KernelDriver {
    const char* compatible; ///< A shell pattern.
    const char* option;
    const char* module;
    const char* sysfs_name; ///< In /sys/bus/platform/drivers.
};

// The first row that matches a compatible string gives its option. A later row with the same
// pattern is the name that older kernels have for that driver.
// clang-format off
constexpr std::array<KernelDriver, 18> kernel_drivers{{
    {"panel-lvds",               "CONFIG_DRM_PANEL_LVDS",           "panel_lvds",       "panel-lvds"},
    {"panel-dpi",                "CONFIG_DRM_PANEL_SIMPLE",         "panel_simple",     "panel-simple"},
    {"simple-panel",             "CONFIG_DRM_PANEL_SIMPLE",         "panel_simple",     "panel-simple"},
    {"lvds-encoder",             "CONFIG_DRM_LVDS_CODEC",           "lvds_codec",       "lvds-codec"},
    {"lvds-encoder",             "CONFIG_DRM_LVDS_ENCODER",         "lvds_encoder",     "lvds-encoder"},
    {"lvds-decoder",             "CONFIG_DRM_LVDS_CODEC",           "lvds_codec",       "lvds-codec"},
    {"pwm-backlight",            "CONFIG_BACKLIGHT_PWM",            "pwm_bl",           "pwm-backlight"},
    {"gpio-backlight",           "CONFIG_BACKLIGHT_GPIO",           "gpio_backlight",   "gpio-backlight"},
    {"regulator-fixed",          "CONFIG_REGULATOR_FIXED_VOLTAGE",  "fixed",            "reg-fixed-voltage"},
    {"arm,pl11?",                "CONFIG_DRM_PL111",                "pl111_drm",        "drm-clcd-pl111"},
    {"brcm,bcm2835-dpi",         "CONFIG_DRM_VC4",                  "vc4",              "vc4_dpi"},
    {"fsl,imx-parallel-display", "CONFIG_DRM_IMX_PARALLEL_DISPLAY", "parallel_display", "imx-parallel-display"},
    {"fsl,imx[56][3q]-ldb",      "CONFIG_DRM_IMX_LDB",              "imx_ldb",          "imx-ldb"},
    {"fsl,imx[26]*-lcdif",       "CONFIG_DRM_MXSFB",                "mxsfb",            "mxsfb"},
    {"rockchip,*-lvds",          "CONFIG_DRM_ROCKCHIP",             "rockchipdrm",      "rockchip-lvds"},
    {"rockchip,*-rgb",           "CONFIG_DRM_ROCKCHIP",             "rockchipdrm",      "rockchip-rgb"},
    {"ti,am6*-dss",              "CONFIG_DRM_TIDSS",                "tidss",            "tidss"},
    {"ti,*tilcdc*",              "CONFIG_DRM_TILCDC",               "tilcdc",           "tilcdc"},
}};
// clang-format on

/// `bytes` as they are, unless they are gzipped.
std::string gunzipped(std::string bytes, const Path& file) {
    if (!bytes.starts_with("\x1f\x8b"))
        return bytes;
    std::string text(limits::text_bytes, '\0');
    z_stream stream{.next_in = reinterpret_cast<Bytef*>(bytes.data()),
                    .avail_in = static_cast<uInt>(bytes.size()),
                    .next_out = reinterpret_cast<Bytef*>(text.data()),
                    .avail_out = static_cast<uInt>(text.size())};
    constexpr int gzip_header = 16;
    const bool whole = inflateInit2(&stream, MAX_WBITS + gzip_header) == Z_OK &&
                       inflate(&stream, Z_FINISH) == Z_STREAM_END;
    inflateEnd(&stream);
    if (!whole)
        throw bad_input("{}: this gzip file is damaged, or too large to be a kernel's config",
                        display_name(file));
    text.resize(stream.total_out);
    return text;
}

Error not_a_kernel(const Path& path) {
    return bad_input("--kernel: {} does not say which drivers a kernel has", display_name(path))
        .advise("Give the kernel's config, plain or gzipped, or a root folder that holds "
                "lib/modules or boot/config-*.");
}

/// The release of the only kernel that is installed under `root`, such as "6.1.0-18-armmp".
std::string only_release(const Path& root) {
    std::set<std::string> releases;
    for (const Path& file : list_folder(root / "boot"))
        if (const std::string name = file.filename(); name.starts_with("config-"))
            releases.insert(name.substr(name.find('-') + 1));
    for (const char* modules : {"lib/modules", "usr/lib/modules"})
        for (const Path& folder : list_folder(root / modules))
            if (is_present(folder / "modules.builtin"))
                releases.insert(folder.filename());
    if (releases.empty())
        throw not_a_kernel(root);
    if (releases.size() > 1)
        throw bad_input("--kernel: {} holds several kernels: {}", root.string(),
                        join({releases.begin(), releases.end()}))
            .advise("Give the config of the one that will boot, or its folder in lib/modules.");
    return *releases.begin();
}

} // namespace

std::string option_for(std::string_view compatible) {
    for (const KernelDriver& driver : kernel_drivers)
        if (::fnmatch(driver.compatible, std::string(compatible).c_str(), 0) == 0)
            return driver.option;
    return {};
}

std::string known_compatible(const TreeNode& node) {
    for (const std::string& each : node.compatibles())
        if (!option_for(each).empty())
            return each;
    return {};
}

Kernel Kernel::read(const Path& path) {
    Kernel kernel;
    if (!is_folder(path)) {
        kernel.read_config(path);
        return kernel;
    }
    if (is_present(path / "modules.builtin")) {
        kernel.read_modules(path);
        return kernel;
    }
    std::error_code ignored;
    utsname system{};
    kernel.running_ = std::filesystem::equivalent(path, "/", ignored) && ::uname(&system) == 0;
    const std::string release = kernel.running_ ? system.release : only_release(path);
    kernel.name_ = "the running kernel";
    kernel.read_version(release);
    for (const char* modules : {"lib/modules", "usr/lib/modules"})
        if (kernel.modules_.empty() && is_present(path / modules / release / "modules.builtin"))
            kernel.read_modules(path / modules / release);
    if (const Path config = path / "boot" / ("config-" + release); is_present(config))
        kernel.read_config(config);
    else if (kernel.running_ && is_present("/proc/config.gz"))
        kernel.read_config("/proc/config.gz");
    return kernel;
}

void Kernel::read_config(const Path& file) {
    name_ = display_name(file);
    const std::string text = gunzipped(read_bytes(file, limits::text_bytes), file);
    for (std::string_view line : split(text, '\n')) {
        line = trim(line);
        if (line.starts_with("CONFIG_") && (line.ends_with("=y") || line.ends_with("=m")))
            options_.emplace(line.substr(0, line.size() - 2), line.back());
        else if (const auto words = split(line, ' ');
                 line.starts_with("# Linux/") && words.size() > 2)
            read_version(words[2]);
    }
    if (options_.empty())
        throw not_a_kernel(file);
}

void Kernel::read_modules(const Path& folder) {
    name_ = folder.string();
    read_version((folder / "").parent_path().filename().string());
    const auto text_of = [&](const char* name) {
        return is_present(folder / name) ? read_bytes(folder / name, limits::text_bytes) : "";
    };
    // depmod writes modules.dep, so a package that was only unpacked lacks it.
    const char* installed = is_present(folder / "modules.dep") ? "modules.dep" : "modules.order";
    const std::string files = text_of("modules.builtin") + '\n' + text_of(installed);
    for (const std::string_view line : split(files, '\n')) {
        const std::string_view file = line.substr(0, line.find(".ko"));
        modules_.insert(replaced(file.substr(file.rfind('/') + 1), "-", '_'));
    }
    constexpr std::string_view prefix = "alias of:N*T*C";
    const std::string aliases = text_of("modules.alias");
    for (const std::string_view line : split(aliases, '\n'))
        if (const std::size_t space = line.rfind(' '); line.starts_with(prefix))
            aliases_.emplace(line.substr(prefix.size(), space - prefix.size()),
                             line.substr(space + 1));
}

void Kernel::read_version(std::string_view release) {
    const auto numbers = split(release, '.');
    const auto major = to_integer(numbers.front());
    const auto minor = numbers.size() > 1 ? to_integer(numbers[1]) : std::nullopt;
    if (major && minor)
        version_ = {*major, *minor};
}

bool Kernel::has(std::string_view option) const {
    const auto has_driver = [&](const KernelDriver& driver) {
        const bool listed = modules_.contains(driver.module);
        if (const char* set = find_value(options_, driver.option))
            return *set == 'y' || listed || modules_.empty();
        if (!options_.empty()) // A module's name can be shared, as by the two mxsfb drivers.
            return false;
        const auto is_loaded = [&](const char* bus) {
            return is_present(Path("/sys/bus") / bus / "drivers" / driver.sysfs_name);
        };
        return listed || (running_ && (is_loaded("platform") || is_loaded("amba")));
    };
    const auto* named = find_by(kernel_drivers, &KernelDriver::option, option);
    return std::any_of(named, kernel_drivers.end(), [&](const KernelDriver& row) {
        return (row.option == option || std::string_view(row.compatible) == named->compatible) &&
               has_driver(row);
    });
}

std::string Kernel::lacks(std::string_view compatible) const {
    std::string option = option_for(compatible);
    if (!option.empty() && !has(option))
        return option;
    if (compatible == "panel-dpi" && version_ && *version_ < std::pair(5, 7))
        return option + " of Linux 5.7 or later";
    return {};
}

void Kernel::require(std::string_view compatible, std::string_view user) const {
    if (const std::string option = lacks(compatible); !option.empty())
        throw bad_input("{} (\"{}\") needs {}, which {} lacks", user, compatible, option, name_)
            .advise("Use a kernel that has it.");
}

std::string Kernel::module_for(const TreeNode& node) const {
    for (const std::string& each : node.compatibles())
        if (const std::string* module = find_value(aliases_, each))
            return *module;
    return {};
}

} // namespace panelctl
