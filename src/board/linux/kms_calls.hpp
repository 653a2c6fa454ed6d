#pragma once

#include "board/board.hpp"

#include <future>
#include <string>
#include <system_error>
#include <utility>

namespace panelctl {

/// Makes calls into a display driver without waiting long for them.
///
/// While a display sends no frame, a commit waits through several of the kernel's 10-second
/// timeouts, and no signal interrupts it. It holds the modeset locks meanwhile, so even another
/// process's query blocks. Each call therefore runs in a thread of its own, which is left behind if
/// it takes too long. A call must own all that it uses. No thread exists between calls that return.
class KmsCalls : public Resource {
public:
    explicit KmsCalls(std::string display_name) : display_name_(std::move(display_name)) {}
    ~KmsCalls() override { finish(); }

    /// Throws DisplayStuck if `call` takes too long. If an earlier call is still stuck, it throws
    /// at once and does not make the call.
    template <class Call>
    auto run(Call call) {
        if (stuck())
            throw no_answer();
        return run_eventually(std::move(call), Display::call_timeout);
    }

    /// As run(), but the call is made in any case, as soon as the one before it has returned.
    template <class Call>
    auto run_eventually(Call call, Duration timeout) {
        if (stuck())
            timeout = {};
        std::packaged_task<std::invoke_result_t<Call&>()> task(std::move(call));
        auto result = task.get_future();
        start(std::move(task));
        if (result.wait_for(timeout) != std::future_status::ready)
            throw no_answer();
        finish();
        return result.get();
    }

    /// Waits for every call to return, however long that takes.
    void finish() {
        if (last_.valid())
            last_.get();
    }

private:
    bool stuck() const {
        return last_.valid() && last_.wait_for(Duration(0)) != std::future_status::ready;
    }

    template <class Task>
    void start(Task task) {
        auto after_the_last = [before = std::move(last_), task = std::move(task)]() mutable {
            if (before.valid())
                before.get();
            task();
        };
        try {
            last_ = std::async(std::launch::async, std::move(after_the_last));
        } catch (const std::system_error& error) {
            throw os_failure(error.code().value(), "cannot start a thread for {}", display_name_);
        }
    }

    DisplayStuck no_answer() const {
        return DisplayStuck(failure("the driver of {} does not answer, so the state of the video "
                                    "signal is unknown",
                                    display_name_)
                                .advise("See dmesg."));
    }

    std::string display_name_;
    std::future<void> last_;
};

} // namespace panelctl
