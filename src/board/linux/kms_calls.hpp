#pragma once

#include "board/board.hpp"

#include <future>

namespace panelctl {

/// Makes calls that can block in a display driver, and does not wait long for them.
///
/// While a display sends no frame, a blocking commit waits through several of the kernel's
/// 10-second timeouts, and no signal interrupts it. It holds the modeset locks meanwhile, so even
/// another process's query blocks. Each call therefore runs in a thread of its own, which is left
/// behind if it takes too long. A call must own all that it uses.
class KmsCalls {
public:
    /// Throws DisplayStuck if `call` takes too long, or without calling it if an earlier one has
    /// still not returned.
    template <class Call>
    auto run(Call call) {
        if (stuck())
            throw DisplayStuck();
        return run_in_turn(std::move(call), Display::call_timeout);
    }

    /// Like run(), but makes the call in any case, as soon as the one before it has returned.
    template <class Call>
    auto run_in_turn(Call call, Duration timeout) {
        const bool was_stuck = stuck();
        const auto result = std::async(std::launch::deferred, std::move(call)).share();
        const auto after_the_last = [before = last_, result] {
            if (before.valid())
                before.wait();
            result.wait();
        };
        last_ = std::async(after_the_last); // If no thread can be started, finish() makes the call.
        if (was_stuck || last_.wait_for(timeout) == std::future_status::timeout)
            throw DisplayStuck();
        finish();
        return result.get();
    }

    /// Waits for every call to return, however long that takes. The destructor does so too.
    void finish() {
        if (last_.valid())
            std::exchange(last_, {}).wait();
    }

private:
    bool stuck() const {
        return last_.valid() && last_.wait_for(Duration(0)) == std::future_status::timeout;
    }

    std::shared_future<void> last_;
};

} // namespace panelctl
