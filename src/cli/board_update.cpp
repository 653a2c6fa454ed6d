#include "cli/output.hpp"

#include "board/wiring.hpp"
#include "formats/export/toml_edit.hpp"

namespace panelctl {
namespace {

constexpr std::string_view keys_of_a_fit[]{
    "display.connector",  "display.mapping",       "power.vdd",
    "power.enable",       "power.transmitter",     "backlight.blen",
    "backlight.supply",   "backlight.pwm",         "backlight.device",
    "backlight.inverted", "backlight.frequency_hz"};

} // namespace

std::string updated_board_file(const Path& path, const std::string& fitted) {
    if (!has_content(path)) {
        require_writable(path);
        return fitted;
    }
    require_replaceable(path);
    std::string text;
    std::map<std::string, std::string> before;
    try {
        text = read_text(path, limits::settings_bytes);
        before = parse_board_file(text, path).stated();
    } catch (const Error& error) {
        throw bad_input("{} exists and is not a valid board file, so it is left as it is:\n{}",
                        path.string(), error.what());
    }

    // First the keys that cannot be changed in place, so that no new key is put inside one of them.
    for (const std::string_view key : keys_of_a_fit)
        if (!toml_value_text(fitted, key) || !toml_value_text(text, key))
            erase_toml_value(text, key);
    const auto copy = [&](std::string_view key) {
        if (const auto value = toml_value_text(fitted, key))
            set_toml_value(text, key, *value);
    };
    std::ranges::for_each(keys_of_a_fit, copy);
    copy("lines.reset");
    copy("lines.resx");

    const auto after = parse_board_file(text, path).stated();
    for (const auto& [key, value] : before)
        if (!after.contains(key))
            note("{}: {} is removed, since the fit does not have it. It was: {}", path.string(),
                 key, value);
    return text;
}

} // namespace panelctl
