#pragma once

#include "base/error.hpp"
#include "base/file.hpp"

#include <gmock/gmock.h>

#include <cstdlib>

namespace panelctl {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// The message of the Error that `action` throws, which must carry `exit`.
template <class Action>
std::string message_of(Exit exit, Action action) {
    try {
        action();
    } catch (const Error& error) {
        EXPECT_EQ(error.exit(), exit) << error.what();
        return error.what();
    }
    ADD_FAILURE() << "no error was thrown";
    return {};
}

/// A folder that lasts as long as the test.
class ScratchFolder {
public:
    ScratchFolder() : path_(testing::TempDir() + "panelctl-XXXXXX") {
        EXPECT_NE(::mkdtemp(path_.data()), nullptr);
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ~ScratchFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    Path path() const { return path_; }

    Path write(const std::string& name, std::string_view content) const {
        write_atomically(path() / name, content);
        return path() / name;
    }

private:
    std::string path_;
};

} // namespace panelctl
