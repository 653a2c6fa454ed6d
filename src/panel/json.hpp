#pragma once

#include "panel/check.hpp"

#include <nlohmann/json.hpp>

/// The JSON of the command line and the socket. Scripts rely on these keys.
namespace panelctl {

/// Keeps its keys in the order they were added.
using Json = nlohmann::ordered_json;

void to_json(Json& json, const Range& range);
void to_json(Json& json, const Check& check);
void to_json(Json& json, const Mode& mode);

/// Throws bad input unless KMS could hold the mode.
void from_json(const Json& json, Mode& mode);

/// The number under `key`. Throws bad input if it is outside `bounds`.
double read_number(const Json& json, const std::string& key, const Bounds& bounds);

/// `value` rounded for printing.
double rounded(double value, int decimals = 3);

} // namespace panelctl
