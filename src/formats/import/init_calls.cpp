// Init code comes without its board's headers, so a call is known only by the names in it.

#include "formats/import/init_reader.hpp"

namespace panelctl {
namespace {

/// Removes the first of `endings` that `name` has.
bool cut_ending(std::string_view& name, std::initializer_list<std::string_view> endings) {
    for (const std::string_view ending : endings)
        if (name.ends_with(ending)) {
            name.remove_suffix(ending.size());
            return true;
        }
    return false;
}

/// Matches LCD_WriteComm, W_C and st7701_cmd, but not set_gamma_cmd, pwr_cmd or draw_data.
bool is_sender(std::string_view name, std::initializer_list<std::string_view> nouns,
               std::string_view letter) {
    cut_ending(name, {"8bits", "8bit", "9bits", "9bit", "byte", "8"});
    const bool has_noun = cut_ending(name, nouns);
    if ((!has_noun && !cut_ending(name, {letter})) || cut_ending(name, {"pwr", "aw", "ew", "ow"}))
        return false;
    const std::size_t digit = name.find_last_of("0123456789");
    const bool follows_chip = name.empty() || (digit != name.npos && digit + 2 >= name.size());
    return cut_ending(name, {"write", "wrt", "wr", "w"}) ||
           (has_noun && (follows_chip || cut_ending(name, {"send", "tx", "spi", "lcd", "tft"})));
}

} // namespace

CallKind kind_of_call(std::string_view name) {
    const std::string words = words_in_name(name);
    std::string letters = words;
    std::erase(letters, '_');
    if (name == "mipi_dbi_command")
        return CallKind::dbi_command;
    if (is_sender(letters, {"command", "comm", "com", "cmd", "index", "register", "reg"}, "c"))
        return CallKind::command;
    if (is_sender(letters, {"data", "dat", "parameter", "param", "para"}, "d"))
        return CallKind::data;
    if (words.ends_with("_id_") && contains_any(words, {"_read_", "_check_"}))
        return CallKind::read_id;
    if (contains_any(letters, {"write", "send", "xfer", "transfer", "transmit", "spisync", "shift",
                               "cmd", "command", "regmapset", "regmapclear", "regmapup", "push"}) ||
        contains_any(words, {"_wr_", "_tx_"}))
        return contains_any(words, {"_gpio", "_digital", "_pin_", "_rcc_"}) ? CallKind::unknown
                                                                            : CallKind::raw_write;
    if (delay_unit_ms(name) || words.ends_with("_delay_") || words == "_wait_")
        return CallKind::delay;
    if (name.starts_with("regulator_") && name.ends_with("able"))
        return CallKind::supply;
    return contains_any(words, {"_print", "printf", "_log_", "_esp_log", "_dev_err", "_dev_warn",
                                "_dev_info", "_dbg_", "_pr_", "_sizeof_", "_array_size_"})
               ? CallKind::log
               : CallKind::unknown;
}

bool may_send(std::string_view function, bool raw_writes_too) {
    const CallKind kind = kind_of_call(function);
    return kind <= CallKind::dbi_command || (raw_writes_too && kind == CallKind::raw_write);
}

std::optional<double> delay_unit_ms(std::string_view function) {
    const std::string words = words_in_name(function);
    std::string_view rest = words;
    if (cut_ending(rest, {"_udelay_", "_u_delay_", "_usleep_", "_usleep_range_", "_fsleep_"}))
        return 1e-3;
    if (cut_ending(rest, {"_mdelay_", "_m_delay_", "_msleep_", "_hal_delay_"}))
        return 1;
    if (function == "sleep" || function == "ssleep")
        return 1e3;
    const bool micro = cut_ending(rest, {"_1us_", "1us_", "_us_", "us_", "_microseconds_"});
    const bool milli = cut_ending(rest, {"_1ms_", "1ms_", "_ms_", "ms_", "_milliseconds_"});
    const bool is_delay = micro != milli && cut_ending(rest, {"delay", "sleep", "wait"});
    return is_delay ? std::optional(micro ? 1e-3 : 1) : std::nullopt;
}

std::string words_in_name(std::string_view name) {
    std::string words = "_";
    for (const char c : excerpt(name)) {
        if (c >= 'A' && c <= 'Z' && words.back() >= 'a' && words.back() <= 'z')
            words += '_';
        words += c;
    }
    return lower(words) + '_';
}

std::string words_in_code(Code code) {
    std::string words;
    for (std::size_t at = 0; at < code.size() && words.size() < 1024; ++at) {
        words += code[at].kind == Token::Kind::word ? words_in_name(code[at].text) : "_";
        for (const Expansion* use = code[at].from; use; use = use->outer)
            words += words_in_name(use->macro);
    }
    return words;
}

PanelPin pin_named_in(Code code) {
    std::string words = words_in_code(code);
    // In ST's libraries these mean "low", for any pin.
    for (const std::string_view low : {"_gpio_pin_reset_", "_reset_bits_", "_bit_reset_"})
        for (std::size_t at = 0; (at = words.find(low, at)) != words.npos;)
            words.replace(at, low.size(), "_");
    // These belong to the touch controller, configure a pin, or reset by a command.
    if (contains_any(words, {"_tp_", "_ctp_", "_touch_", "_mode_", "_dir_", "_direction_", "_pull_",
                             "_init_", "_setup_", "_fsel_", "_soft_", "_sw_"}))
        return PanelPin::none;
    if (contains_any(words, {"_cs_", "_csx_", "_ncs_", "_nss_"}))
        return PanelPin::chip_select;
    return contains_any(words, {"_rst_", "_nrst_", "_reset_", "_nreset_", "_res_", "_resx_"})
               ? PanelPin::reset
               : PanelPin::none;
}

std::optional<bool> level_set_by(const Call& call, std::optional<std::int64_t> last_argument) {
    const std::string words = words_in_name(call.function->text);
    std::string_view name = words;
    if (cut_ending(name, {"_high_", "_h_", "_set_bits_"}))
        return true;
    if (cut_ending(name, {"_low_", "_l_", "_clr_", "_clear_", "_reset_bits_"}))
        return false;
    // In gpio_set(RESET_PIN), the last argument is the pin's number and not its level.
    const Code last = call.arguments.empty() ? Code() : call.arguments.back();
    if (last.empty() ||
        (last[0].from != call.function->from && pin_named_in(last) != PanelPin::none))
        return name.ends_with("_set_") ? std::optional(true) : std::nullopt;
    if (last.back().is("HIGH") || last.back().is("LOW")) // Also in Python's GPIO.HIGH.
        return last.back().is("HIGH");
    if (!last_argument || *last_argument < 0 || *last_argument > 1)
        return std::nullopt;
    // Linux gives a logical level, and reset and chip select are active low.
    return (last_argument == 1) != name.starts_with("_gpiod_set_value");
}

} // namespace panelctl
