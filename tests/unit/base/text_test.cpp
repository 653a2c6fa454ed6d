#include "base/file.hpp"
#include "base/table.hpp"
#include "unit/support.hpp"

#include <sys/stat.h>

namespace panelctl {
namespace {

using namespace std::string_literals;

std::string utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text)
        for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8})
            bytes += static_cast<char>(unit >> shift);
    return bytes;
}

TEST(Text, EveryWayOfSavingGivesTheSameText) {
    for (const std::string& bytes : {
             "a = \"µ\"\nb = -1\n"s,
             "\xef\xbb\xbf"s + "a = \"µ\"\r\nb = -1\r\n",
             "a = \"µ\"\rb = -1\r"s,
             "a\u00a0=\u202f“µ”\nb\u200b = \u22121\n"s,
             "a = \x93\xb5\x94\nb = \x96"s + "1\n",
             utf16(u"\ufeffa = \"µ\"\r\nb = -1\r\n", false),
             utf16(u"\ufeffa = \"µ\"\nb = -1\n", true),
             utf16(u"a = \"µ\"\nb = -1\n", false),
             utf16(u"a = \"µ\"\nb = -1\n", true),
         })
        EXPECT_EQ(decode_text(bytes, "f"), "a = \"µ\"\nb = -1\n") << testing::PrintToString(bytes);
}

TEST(Text, QuotedTextStaysAsTyped) {
    EXPECT_EQ(decode_text("m = \"17” – 😀\"", "f"), "m = \"17” – 😀\"");
    EXPECT_EQ(decode_text(utf16(u"\ufeff😀", false), "f"), "😀");
}

TEST(Text, WhatIsNoTextNamesItsLine) {
    EXPECT_THAT(message_of(Exit::bad_input, [] { decode_text("line one\nand\0two"s, "f"); }),
                HasSubstr("f:2: a zero byte"));
    EXPECT_THAT(
        message_of(Exit::bad_input, [] { decode_text(utf16(u"\ufeffa\n", false) + 'b', "f"); }),
        HasSubstr("f:2: UTF-16 text is cut off"));
}

TEST(File, AnEndlessOneIsRefused) {
    EXPECT_THAT(message_of(Exit::bad_input, [] { read_bytes("/dev/zero", 4096); }),
                HasSubstr("larger than the limit of 4 KiB"));
}

TEST(File, ReplacingKeepsTheLinkAndTheMode) {
    const ScratchFolder folder;
    const Path target = folder.write("target", "old");
    ::chmod(target.c_str(), 0640);
    std::filesystem::create_symlink(target, folder.path() / "link");
    write_atomically(folder.path() / "link", "new");

    EXPECT_EQ(read_bytes(target, 10), "new");
    EXPECT_EQ(static_cast<int>(std::filesystem::status(target).permissions()), 0640);
    EXPECT_THAT(list_folder(folder.path()), ElementsAre(folder.path() / "link", target));
}

TEST(Table, LetterCaseMattersOnlyInText) {
    const Table table =
        Table::parse("[Power]\nVDD = \"Lcd\" # It's\nLow = TRUE\nMap = 'VESA'", "f").table("power");
    EXPECT_EQ(table.text("vdd"), "Lcd");
    EXPECT_EQ(table.flag("low"), true);
    EXPECT_EQ(table.choice("map", {"vesa"}), "vesa");
}

TEST(Table, ErrorsNameFileLineAndKey) {
    const Table table =
        Table::parse("\n[t]\nclock_mzh = 1\nn = \"1\"\nx = nan\ny = 1.5", "f").table("t");
    const auto message = [](auto action) { return message_of(Exit::bad_input, action); };
    EXPECT_EQ(message([&] {
                  table.allow({"n", "x", "y", "clock_mhz"});
              }),
              "f:3: unknown key \"t.clock_mzh\". Did you mean \"clock_mhz\"?");
    EXPECT_THAT(message([&] {
                    table.number("n", {0, 9});
                }),
                HasSubstr("f:4: t.n must be a number"));
    EXPECT_THAT(message([&] {
                    table.number("x", {0, 9});
                }),
                HasSubstr("f:5: t.x = nan is not between"));
    EXPECT_THAT(message([&] {
                    table.integer("y", {0, 9});
                }),
                HasSubstr("f:6: t.y must be a whole"));
    EXPECT_THAT(message([] { Table::parse("a = 1\nb = 1,5", "f"); }), HasSubstr("f:2: "));
    EXPECT_THAT(message([] { Table::parse("format = 2", "f").require_format(1); }),
                HasSubstr("Upgrade"));
}

TEST(Table, DeepNestingIsRefused) {
    std::string dotted = "a";
    while (dotted.size() < 200'000)
        dotted += ".a";
    for (const std::string& text : {dotted + " = 1", "[" + dotted + "]",
                                    "a = " + std::string(100, '[') + std::string(100, ']')})
        EXPECT_THAT(message_of(Exit::bad_input, [&] { Table::parse(text, "f"); }),
                    HasSubstr("nested deeper"));
}

TEST(Table, AnyTextSurvivesBeingWritten) {
    const std::string text = "a\"b\\\" “c” # \n\x01 d";
    EXPECT_EQ(Table::parse(decode_text("k = " + toml_string(text), "f"), "f").text("k"), text);
}

} // namespace
} // namespace panelctl
