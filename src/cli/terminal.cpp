#include "cli/terminal.hpp"

#include "base/error.hpp"

#include <poll.h>

#include <array>
#include <cstdio>

namespace panelctl {
namespace {

using Code = Key::Code;

/// How long the rest of an escape sequence may take, over a slow serial line or ssh.
constexpr int sequence_timeout_ms = 150;
constexpr std::size_t most_line_bytes = 200;

} // namespace

Terminal::Terminal() {
    if (::tcgetattr(STDIN_FILENO, &saved_) != 0)
        throw bad_input("this needs a terminal, and standard input is not one. Over ssh, add -t.");
    termios raw = saved_;
    raw.c_lflag &= ~(ICANON | ECHO | ISIG);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    ::tcsetattr(STDIN_FILENO, TCSANOW, &raw);
}

Terminal::~Terminal() {
    ::tcsetattr(STDIN_FILENO, TCSANOW, &saved_);
}

std::optional<char> Terminal::read_byte(int timeout_ms) {
    std::array<pollfd, 2> fds{{{STDIN_FILENO, POLLIN}, {signals_.fd(), POLLIN}}};
    if (interrupted_ || ::poll(fds.data(), fds.size(), timeout_ms) <= 0)
        return std::nullopt;
    char byte = 0;
    interrupted_ =
        signals_.take() || ::read(STDIN_FILENO, &byte, 1) != 1 || byte == '\x03' || byte == '\x04';
    return interrupted_ ? std::nullopt : std::optional(byte);
}

bool Terminal::key_waiting() {
    pollfd input{STDIN_FILENO, POLLIN};
    return ::poll(&input, 1, 0) > 0;
}

Key Terminal::read_key() {
    std::fflush(stdout);
    const auto byte = read_byte(-1);
    if (!byte)
        return {interrupted_ ? Code::interrupt : Code::other};
    if (*byte == '\x1b')
        return read_escape_sequence();
    if (*byte == '\r' || *byte == '\n')
        return {Code::enter};
    if (*byte == '\b' || *byte == '\x7f')
        return {Code::backspace};
    return {static_cast<unsigned char>(*byte) < ' ' ? Code::other : Code::character, *byte};
}

/// ESC [ or ESC O, then digits and semicolons, then one last byte.
Key Terminal::read_escape_sequence() {
    auto byte = read_byte(sequence_timeout_ms);
    if (const char opener = byte.value_or(0); opener != '[' && opener != 'O')
        return {interrupted_ ? Code::interrupt : Code::escape};
    std::string parameters;
    while ((byte = read_byte(sequence_timeout_ms)) && *byte < '@' && parameters.size() < 8)
        parameters += *byte;

    if (byte == '~')
        return {parameters == "5"   ? Code::page_up
                : parameters == "6" ? Code::page_down
                                    : Code::other};
    const std::size_t arrow = std::string_view("ABCDabcd").find(byte.value_or('?')); // rxvt: lower.
    if (arrow == std::string_view::npos)
        return {};
    constexpr std::array arrows{Code::up, Code::down, Code::right, Code::left};
    return {arrows[arrow % 4], 0, arrow >= 4 || parameters.find(';') != std::string::npos};
}

std::optional<std::string> Terminal::read_line(std::string_view prompt) {
    std::fputs(std::string(prompt).c_str(), stdout);
    std::string line;
    while (true) {
        const Key key = read_key();
        if (key.code == Code::enter || key.code == Code::escape || key.code == Code::interrupt) {
            std::putchar('\n');
            return key.code == Code::enter ? std::optional(line) : std::nullopt;
        }
        if (key.code == Code::character && line.size() < most_line_bytes) {
            line += key.character;
            std::putchar(key.character);
        } else if (key.code == Code::backspace && !line.empty()) {
            while (line.size() > 1 && (line.back() & 0xc0) == 0x80) // All of a UTF-8 character.
                line.pop_back();
            line.pop_back();
            std::fputs("\b \b", stdout);
        }
    }
}

} // namespace panelctl
