#include "devicetree/tree.hpp"

#include "base/c/preprocessor.hpp"
#include "devicetree/panel_chain.hpp"
#include "unit/support.hpp"

namespace panelctl {
namespace {

using namespace std::string_literals;

DeviceTree parsed(const std::string& text) {
    const SourceFile source{"in.dts", text};
    Preprocessor tokens(source, [](const Include&) { return std::nullopt; });
    return parse_tree_source(tokens, source.name);
}

TEST(Tree, KeepsEveryKindOfValueThroughABlob) {
    const DeviceTree tree = read_tree_blob(write_tree_blob(parsed(R"(/dts-v1/;
        /memreserve/ 0x100000000 0x2000;
        / {
            z: zebra { phandle = <1>; flag; };
            LDO { Mixed = "a\tb\x41\101", "", <7 &ant (-1)>, [0a1B 2c], /bits/ 16 <258>, &z; };
            ant: ldo { gone = <1>; };
        };
        &ant { /delete-property/ gone; };)")),
                                           "in.dtb");
    EXPECT_EQ(tree.resolve("/LDO")->ordered_properties().at(0)->name, "Mixed");
    EXPECT_EQ(tree.resolve("/LDO")->find("mixed")->bytes,
              "a\tbAA\0\0\0\0\0\7\0\0\0\2\xff\xff\xff\xff\x0a\x1b\x2c\1\2/zebra\0"s);
    EXPECT_EQ(tree.by_phandle(2), tree.resolve("/ldo"));
    EXPECT_EQ(tree.by_phandle(2)->properties.size(), 1);
    EXPECT_EQ(tree.root().ordered_children().at(0)->name, "zebra");
    EXPECT_THAT(tree.reserved_memory, testing::ElementsAre(std::pair(1ULL << 32, 0x2000)));
}

TEST(Tree, IsNotWrittenWithLessThanItsSourceHad) {
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"/ { a {\n b = <&gone>; }; };", "in.dts:2: &gone is not defined"},
             {"&gone { };", "&gone is not defined"},
             {"/ { x: a { }; b { c = <&x>; }; }; /delete-node/ &x;", "&x is not defined"},
             {"/ { a = <MACRO>; };", "MACRO"},
             {"/ { a = [123]; };", "pairs of hex digits"},
             {"/ { a = /incbin/(\"f\"); };", "\"incbin\" in its value"},
             {"/ { a { };", "never closed"},
             {"/plugin/; / { };", "overlay"}})
        EXPECT_THAT(message_of(Exit::bad_input, [&, &t = text] { write_tree_blob(parsed(t)); }),
                    HasSubstr(message));
}

TEST(Chain, AFragmentsLabelsStandForNodes) {
    const DeviceTree tree = parsed(R"(&dsi { panel@0 {
        compatible = "acme,x"; enable-gpios = <&gpio2 7 1>; backlight = <&lamp>; }; };)");
    const PanelChain chain = find_panels(tree).at(0);
    EXPECT_EQ(chain.link, Link::Type::dsi);
    EXPECT_EQ(chain.enable.value().name(), "&gpio2:7");
    EXPECT_EQ(chain.backlight.value().node->path(), "&lamp");
}

TEST(Chain, CirclesEnd) {
    const DeviceTree tree = parsed(R"(/ {
        r: rail { compatible = "regulator-fixed"; vin-supply = <&r>; };
        chip { ports { port@0 { i: endpoint { remote-endpoint = <&o>; }; };
                       port@1 { o: endpoint { remote-endpoint = <&i>; }; }; }; };
        panel { compatible = "panel-dpi"; power-supply = <&r>;
                port { endpoint { remote-endpoint = <&o>; }; }; }; };)");
    const PanelChain chain = find_panels(tree).at(0);
    EXPECT_EQ(chain.sources.size(), 1);
    EXPECT_FALSE(chain.switches_power());
}

} // namespace
} // namespace panelctl
