#include "formats/import/structs.hpp"

namespace panelctl {
namespace {

/// The first string before the statement ends.
std::string string_argument(Lexer ahead) {
    for (int i = 0; i < 16; ++i) {
        const Token token = ahead.next();
        if (token.kind == Token::Kind::string || token.is(";") || token.ends())
            return token.kind == Token::Kind::string ? lower(token.unquoted()) : "";
    }
    return {};
}

/// Not a delay from a descriptor, which is imported with it.
bool has_own_argument(Lexer ahead) {
    if (!ahead.next().is("("))
        return false;
    const Token first = ahead.next();
    return first.text == upper(first.text); // A number, or a macro.
}

} // namespace

DriverCode read_driver_code(const SourceFile& source) {
    constexpr std::string_view connector = "drm_mode_connector_";
    std::set<Link::Type> links;
    std::set<std::string> lines;
    int supplies = 0;
    bool sends = false;
    bool waits = false;
    Lexer lexer(source);
    for (Token token = lexer.next(); !token.ends(); token = lexer.next()) {
        if (token.kind != Token::Kind::word || token.text.size() < 6)
            continue;
        const std::string word = lower(token.text);
        if (const auto link = word.starts_with(connector)
                                  ? link_of_connector(word.substr(connector.size()))
                                  : std::nullopt)
            links.insert(*link);
        else if (word == "mipi_dsi_attach")
            links.insert(Link::Type::dsi);
        else if (has_part(word, "gpiod_get") && lines.size() < 8)
            lines.insert(string_argument(lexer));
        else if (contains_any(word, {"regulator_get", "regulator_bulk_get"}))
            supplies += has_part(word, "bulk") ? 2 : 1;
        else if (contains_any(word,
                              {"spi_write", "spi_sync", "mipi_dbi_command", "mipi_dsi_dcs_",
                               "mipi_dsi_generic_write", "regmap_write", "regmap_multi_reg_write",
                               "i2c_smbus_write", "i2c_master_send"}))
            sends = true;
        else if (contains({"msleep", "mdelay", "usleep_range", "fsleep"}, word))
            waits = waits || has_own_argument(lexer);
    }

    DriverCode code{.sends = sends};
    if (links.size() == 1)
        code.link = *links.begin();
    // An enable line follows the supply, and hot-plug detection is an input.
    for (const char* usual : {"", "enable", "hpd"})
        lines.erase(usual);
    if (!lines.empty())
        code.extras.push_back(fmt::format("drives the GPIO line{} \"{}\"",
                                          lines.size() > 1 ? "s" : "",
                                          join({lines.begin(), lines.end()}, "\" and \"")));
    for (const auto& [does, extra] : {std::pair{supplies > 1, "switches several supplies"},
                                      {sends, "sends commands"},
                                      {waits, "has delays of its own"}})
        if (does)
            code.extras.emplace_back(extra);
    return code;
}

} // namespace panelctl
