#include "base/file.hpp"

namespace panelctl {
namespace {

/// Takes characters one by one, and builds clean UTF-8 from them.
class Cleaner {
public:
    explicit Cleaner(std::string_view name) : name_(name) {}

    int line() const { return line_; }
    std::string take() { return std::move(text_); }

    void add(char32_t c) {
        const char32_t before = std::exchange(previous_, c);
        if (c >= ' ' && c <= '~' && c != '"') {
            text_ += static_cast<char>(c);
            return;
        }
        if (c == 0)
            throw bad_input("{}:{}: a zero byte: this is not a text file", name_, line_);
        if (c == '\n' && before == '\r')
            return;
        if (is_one_of(c, U"\n\r\u0085\u2028\u2029")) {
            text_ += '\n';
            ++line_;
            quoted_ = false;
            return;
        }
        // Invisible: byte-order mark, zero-width and direction marks, soft hyphen, DOS end of file.
        if (is_one_of(c, U"\ufeff\u200b\u200e\u200f\u2060\u00ad\u001a"))
            return;
        if (c == '"' && before != '\\')
            quoted_ = !quoted_;
        append(plain(c));
    }

private:
    static bool is_one_of(char32_t c, std::u32string_view set) {
        return set.find(c) != std::u32string_view::npos;
    }

    char32_t plain(char32_t c) const {
        if ((c >= 0x2000 && c <= 0x200a) || is_one_of(c, U"\u00a0\u202f\u205f\u3000"))
            return ' ';
        if (is_one_of(c, U"\u2010\u2011\u2012\u2212"))
            return '-';
        if (quoted_) // Between straight quotes, curly ones and dashes are the user's own text.
            return c;
        if (is_one_of(c, U"\u201c\u201d\u201e\u00ab\u00bb"))
            return '"';
        if (is_one_of(c, U"\u2018\u2019\u201a"))
            return '\'';
        return is_one_of(c, U"\u2013\u2014") ? U'-' : c;
    }

    void append(char32_t c) {
        const int tail = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
        text_ += static_cast<char>(tail == 0 ? c : (0xff80 >> tail) | (c >> (6 * tail)));
        for (int i = tail - 1; i >= 0; --i)
            text_ += static_cast<char>(0x80 | ((c >> (6 * i)) & 0x3f));
    }

    std::string_view name_;
    std::string text_;
    char32_t previous_ = 0;
    int line_ = 1;
    bool quoted_ = false;
};

bool is_surrogate(char32_t c) {
    return c >= 0xd800 && c <= 0xdfff;
}

char32_t from_windows_1252(unsigned char byte) {
    // It differs from Latin-1 in 0x80 to 0x9f alone.
    constexpr std::u32string_view block = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
    return byte >= 0x80 && byte < 0xa0 ? block[byte - 0x80] : byte;
}

void add_8_bit(std::string_view bytes, std::string_view name, Cleaner& cleaner) {
    int guessed_line = 0;
    while (!bytes.empty()) {
        if (const auto c = take_utf8(bytes)) {
            cleaner.add(*c);
            continue;
        }
        guessed_line = guessed_line ? guessed_line : cleaner.line();
        cleaner.add(from_windows_1252(bytes[0]));
        bytes.remove_prefix(1);
    }
    if (guessed_line)
        note("{}:{}: not UTF-8, so read as Windows-1252. If letters come out wrong, save it as "
             "UTF-8.",
             name, guessed_line);
}

void add_utf16(std::string_view bytes, bool big_endian, std::string_view name, Cleaner& cleaner) {
    const auto take_unit = [&]() -> char32_t {
        if (bytes.size() < 2)
            throw bad_input("{}:{}: UTF-16 text is cut off inside a character", name,
                            cleaner.line());
        const auto high = static_cast<unsigned char>(bytes[big_endian ? 0 : 1]);
        const auto low = static_cast<unsigned char>(bytes[big_endian ? 1 : 0]);
        bytes.remove_prefix(2);
        return high << 8 | low;
    };
    while (!bytes.empty()) {
        char32_t c = take_unit();
        if (is_surrogate(c)) {
            const char32_t second = take_unit();
            if (c >= 0xdc00 || second < 0xdc00 || !is_surrogate(second))
                throw bad_input("{}:{}: damaged UTF-16 text", name, cleaner.line());
            c = 0x10000 + ((c & 0x3ff) << 10 | (second & 0x3ff));
        }
        cleaner.add(c);
    }
}

/// Whether every other byte from `first` is mostly zero, as in UTF-16 without a mark.
bool zeros_at(std::string_view bytes, std::size_t first) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 256);
    std::size_t zeros = 0;
    for (std::size_t i = 0; i < units; ++i)
        zeros += bytes[2 * i + first] == 0 ? 1 : 0;
    return zeros > units / 2;
}

} // namespace

std::optional<char32_t> take_utf8(std::string_view& bytes) {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    const std::size_t tail = lead < 0x80 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    if ((lead >= 0x80 && lead < 0xc2) || lead > 0xf4 || tail >= bytes.size())
        return std::nullopt;
    char32_t c = tail == 0 ? lead : lead & (0x3f >> tail);
    for (const char byte : bytes.substr(1, tail)) {
        if ((byte & 0xc0) != 0x80)
            return std::nullopt;
        c = c << 6 | (byte & 0x3f);
    }
    if ((tail == 2 && c < 0x800) || (tail == 3 && c < 0x10000) || c > 0x10ffff || is_surrogate(c))
        return std::nullopt;
    bytes.remove_prefix(tail + 1);
    return c;
}

std::string decode_text(std::string_view bytes, std::string_view name) {
    Cleaner cleaner(name);
    if (bytes.starts_with("\xfe\xff") || zeros_at(bytes, 0))
        add_utf16(bytes, true, name, cleaner);
    else if (bytes.starts_with("\xff\xfe") || zeros_at(bytes, 1))
        add_utf16(bytes, false, name, cleaner);
    else
        add_8_bit(bytes, name, cleaner);
    return cleaner.take();
}

std::string read_text(const Path& path, std::size_t max_bytes) {
    return decode_text(read_bytes(path, max_bytes), display_name(path));
}

} // namespace panelctl
