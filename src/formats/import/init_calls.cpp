#include "formats/import/init_calls.hpp"

#include "base/excerpt.hpp"
#include "base/units.hpp"

#include <algorithm>

namespace panelctl {
namespace {

using Names = std::initializer_list<std::string_view>;

/// Removes the first of `endings` that `name` has.
bool cut_ending(std::string_view& name, Names endings) {
    for (const std::string_view ending : endings)
        if (name.ends_with(ending)) {
            name.remove_suffix(ending.size());
            return true;
        }
    return false;
}

/// Matches LCD_WriteComm and st7701_cmd, but not set_gamma_cmd, which may send anything.
bool is_sender(std::string_view name, Names nouns, std::string_view letter) {
    cut_ending(name, {"8bits", "8bit", "9bits", "9bit", "byte", "8"});
    if (!cut_ending(name, nouns))
        return cut_ending(name, {letter}) && cut_ending(name, {"write", "wr", "w"});
    const bool after_chip_name = name.find_last_of("0123456789") + 2 >= name.size() &&
                                 name.find_last_of("0123456789") != name.npos;
    return name.empty() || after_chip_name ||
           cut_ending(name, {"write", "wrt", "wr", "w", "send", "tx", "spi", "lcd", "tft"});
}

/// "SPI_csLow" gives "_spi_cs_low_".
std::string with_word_breaks(std::string_view name) {
    std::string words = "_";
    for (const char c : excerpt(name)) {
        if (c >= 'A' && c <= 'Z' && words.back() >= 'a' && words.back() <= 'z')
            words += '_';
        words += c;
    }
    return lower(words) + '_';
}

} // namespace

std::optional<Call> Call::parse(Code code) {
    std::size_t open = 0;
    for (; open < code.size() && !code[open].is("("); ++open)
        if (code[open].kind == Token::Kind::word
                ? open > 0 && code[open - 1].kind == Token::Kind::word
                : open == 0 || !contains({".", "-", ">", ":"}, code[open].text))
            return std::nullopt;
    if (open == 0 || code[open - 1].kind != Token::Kind::word)
        return std::nullopt;
    if (open == code.size())
        return open == 1 ? std::optional(Call{code.data()}) : std::nullopt;
    if (!is_enclosed(code.subspan(open), "("))
        return std::nullopt;
    return Call{&code[open - 1], split_at_commas(inside(code.subspan(open)))};
}

CallKind kind_of_call(std::string_view name) {
    const std::string words = with_word_breaks(name);
    std::string letters = words;
    std::erase(letters, '_');
    if (letters == "mipidbicommand")
        return CallKind::command_with_data;
    if (is_sender(letters, {"command", "comm", "com", "cmd", "index", "register", "reg"}, "c"))
        return CallKind::command;
    if (is_sender(letters, {"data", "dat", "parameter", "param", "para"}, "d"))
        return CallKind::data;
    if (words.ends_with("_id_") && contains_any(words, {"_read_", "_check_"}))
        return CallKind::read_id;
    if (contains_any(letters, {"write", "send", "xfer", "transfer", "transmit", "spisync", "shift",
                               "cmd", "command"}) ||
        contains_any(words, {"_wr_", "_tx_", "_regmap_set_", "_regmap_clear_", "_regmap_update_"}))
        return contains_any(letters, {"gpio", "digital"}) ? CallKind::unknown : CallKind::raw_write;
    if (delay_unit_ms(name) || letters.ends_with("delay") || letters == "wait")
        return CallKind::delay;
    if (words.starts_with("_regulator_") && words.ends_with("able_"))
        return CallKind::supply;
    if (contains_any(words, {"_print", "printf", "_log", "_dev_err", "_dev_warn", "_dev_info",
                             "_dbg_", "_pr_", "_debug_"}))
        return CallKind::harmless;
    return CallKind::unknown;
}

std::optional<double> delay_unit_ms(std::string_view name) {
    std::string letters = lower(excerpt(name));
    std::erase(letters, '_');
    std::string_view text = letters;
    if (cut_ending(text, {"udelay", "usleep", "usleeprange", "fsleep", "delayus", "sleepus",
                          "waitus", "delaymicroseconds"}))
        return text.empty() || !name.ends_with("Delay") ? std::optional(1e-3)
                                                        : std::nullopt; // Not McuDelay.
    if (cut_ending(text, {"mdelay", "msleep", "delayms", "sleepms", "waitms", "delay1ms",
                          "delaymilliseconds", "haldelay"}))
        return 1;
    return name == "sleep" || name == "ssleep" ? std::optional(1e3) : std::nullopt;
}

std::optional<double> delay_of(const Call& call, std::optional<std::int64_t> value) {
    const double unit = delay_unit_ms(call.function->text).value_or(1);
    if (call.arguments.size() != (call.function->is("usleep_range") ? 2 : 1))
        return std::nullopt;
    std::optional<double> count = value;
    if (unit == 1e3) // Python's sleep takes fractions, which C's arithmetic would round down.
        count = call.arguments[0].size() == 1 ? to_number(call.arguments[0][0].text) : std::nullopt;
    return count ? std::optional(*count * unit) : std::nullopt;
}

std::string names_behind(const Token& token) {
    std::string names = with_word_breaks(token.text);
    for (const Expansion* use = token.from; use; use = use->outer)
        names += with_word_breaks(use->macro);
    return names;
}

PanelPin pin_named_in(Code code) {
    std::string names;
    for (const Token& token : code.first(std::min<std::size_t>(code.size(), 32)))
        if (token.kind != Token::Kind::string)
            names += names_behind(token);
    // In ST's libraries these mean "low", for any pin.
    for (const std::string_view low : {"_gpio_pin_reset_", "_reset_bits_", "_bit_reset_"})
        for (std::size_t at = 0; (at = names.find(low, at)) != names.npos;)
            names.replace(at, low.size(), "_");
    if (contains_any(names, {"_tp_", "_ctp_", "_touch_", "_mode_", "_dir_", "_direction_", "_pull_",
                             "_init_", "_setup_", "_soft_", "_sw_"}))
        return PanelPin::none;
    if (contains_any(names, {"_cs_", "_csx_", "_ncs_", "_nss_"}))
        return PanelPin::chip_select;
    return contains_any(names, {"_rst_", "_nrst_", "_reset_", "_nreset_", "_res_", "_resx_"})
               ? PanelPin::reset
               : PanelPin::none;
}

std::optional<bool> level_set_by(const Call& call, std::optional<std::int64_t> value) {
    const std::string words = with_word_breaks(call.function->text);
    std::string_view name = words;
    if (cut_ending(name, {"_high_", "_h_", "_set_bits_"}))
        return true;
    if (cut_ending(name, {"_low_", "_l_", "_clr_", "_clear_", "_reset_bits_"}))
        return false;
    const Code last = call.arguments.empty() ? Code() : call.arguments.back();
    if (last.empty() ||
        (last[0].from != call.function->from && pin_named_in(last) != PanelPin::none))
        return name.ends_with("_set_") ? std::optional(true) : std::nullopt;
    if (value != 0 && value != 1)
        return std::nullopt;
    // Linux gives a logical level, and reset and chip select are active low.
    return (value == 1) != name.starts_with("_gpiod_set_value");
}

} // namespace panelctl
