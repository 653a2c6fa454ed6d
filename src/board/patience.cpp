#include "board/patience.hpp"

#include "base/log.hpp"

#include <thread>

namespace panelctl {

bool Patience::wait_for(const std::string& what) {
    if (std::chrono::steady_clock::now() >= give_up_at_)
        return false;
    if (std::exchange(awaited_, what) != what)
        note("waiting up to {} s for {}", format_number(to_ms(total_) / 1e3), what);
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    return true;
}

} // namespace panelctl
