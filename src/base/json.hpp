#pragma once

#include <nlohmann/json_fwd.hpp>

namespace panelctl {

/// Keeps its keys in the order they were added. To build or read one, include <nlohmann/json.hpp>.
using Json = nlohmann::ordered_json;

} // namespace panelctl
