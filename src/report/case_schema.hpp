#pragma once

#include <string>

#include "case/keys.hpp"

namespace firmgrid {

/// A JSON Schema of the keys' types, ranges and defaults. Rules between keys are left to the
/// reader.
std::string json_schema(const KeyTable& keys);

}  // namespace firmgrid
