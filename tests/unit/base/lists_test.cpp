#include "base/strings.hpp"

#include <gtest/gtest.h>

namespace panelctl {
namespace {

struct NamedRow {
    std::string name;
    int size;

    bool is_large() const { return size > 1; }
};

TEST(Lists, SearchesGiveTheFirstMatchOrNull) {
    const std::vector<NamedRow> rows{{"a", 1}, {"b", 2}, {"c", 2}};
    EXPECT_EQ(find_by(rows, &NamedRow::size, 2), &rows[1]);
    EXPECT_EQ(find_by(rows, &NamedRow::size, 3), nullptr);
    EXPECT_EQ(find_named(rows, "C"), &rows[2]);
    EXPECT_EQ(mapped(filtered(rows, &NamedRow::is_large), &NamedRow::name), (Strings{"b", "c"}));
}

TEST(Lists, TheRestIsCountedOnlyIfThatIsShorter) {
    EXPECT_EQ(first_few({"a", "b", "c"}, 2), (Strings{"a", "b", "c"}));
    EXPECT_EQ(first_few({"a", "b", "c", "d"}, 2), (Strings{"a", "b", "and 2 more"}));
}

TEST(Strings, HexadecimalComesInWholePairs) {
    EXPECT_EQ(from_hex("00fF41"), std::string("\0\377A", 3));
    for (const char* bad : {"1", "123", "1g", "-1", "+1", "0x", " 1"})
        EXPECT_EQ(from_hex(bad), std::nullopt) << bad;
}

TEST(Strings, OnlyAsciiIsAlphanumeric) {
    EXPECT_TRUE(is_alphanumeric("Gpio_1", "_"));
    EXPECT_FALSE(is_alphanumeric("gpio-1", "_"));
    EXPECT_FALSE(is_alphanumeric("gpiö"));
}

} // namespace
} // namespace panelctl
