#include "board/board.hpp"
#include "unit/support.hpp"

namespace panelctl {
namespace {

/// A panel's shift register, on the other end of four lines.
struct Receiver {
    Spi spi;
    std::map<std::string, bool> level;
    std::string heard; ///< Such as "[c36 d60]", with brackets for each selection.
    std::uint32_t word = 0;
    int bits = 0;

    void set(const std::string& wire, bool high) {
        if (std::exchange(level[wire], high) == high)
            return;
        if (wire == "cs") {
            heard += high ? (heard.empty() ? "" : "]") : "[";
            heard += !high && level["sck"] != (spi.mode >= 2) ? "clock not idle" : "";
        } else if (wire == "sck" && !level["cs"] && high == (spi.mode == 0 || spi.mode == 3)) {
            word = word << 1 | (level["mosi"] ? 1 : 0);
            if (++bits % spi.bits == 0)
                heard += fmt::format("{}{:x} ", level["dc"] ? "d" : "", std::exchange(word, 0));
        }
    }
};

class Wire : public Line {
public:
    Wire(Receiver& receiver, std::string name) : receiver_(receiver), name_(std::move(name)) {}
    std::string name() const override { return name_; }
    bool found_active() const override { return false; }
    void set(bool active) override { receiver_.set(name_, active); }

private:
    Receiver& receiver_;
    std::string name_;
};

std::string heard(const Spi& spi, const char* hex, bool with_dc = false) {
    Receiver receiver{spi};
    Board board;
    for (const std::string name : {"sck", "mosi", "cs", "dc"})
        if (name != "dc" || with_dc)
            board.lines["spi." + name] = std::make_unique<Wire>(receiver, name);
    const auto bus = bit_banged_bus(spi, board);
    bus->send(spi.parse(hex));
    std::string text = receiver.heard;
    bus->set_powered(false);
    for (const auto& [wire, high] : receiver.level)
        EXPECT_FALSE(high) << wire;
    return text;
}

TEST(BitBang, EveryWordSizeInEveryMode) {
    for (const int mode : {0, 1, 2, 3}) {
        EXPECT_EQ(heard({9, mode}, "B2 0C 80"), "[b2 10c 180 ]");
        EXPECT_EQ(heard({9, mode, 1000, true}, "3660"), "[36 ][160 ]");
        EXPECT_EQ(heard({8, mode}, "0x36, 0x60, 0xa5", true), "[36 d60 da5 ]");
        EXPECT_EQ(heard({16, mode}, "8001 0203"), "[8001 203 ]");
        EXPECT_EQ(heard({32, mode, 1000, true}, "80020155 00000001"), "[80020155 ][1 ]");
    }
}

TEST(BitBang, ASendMustFillWholeWords) {
    EXPECT_THAT(message_of(Exit::bad_input, [] { Spi{16}.parse("01 02 03"); }),
                HasSubstr("16-bit words"));
}

} // namespace
} // namespace panelctl
