#pragma once

#include <nlohmann/json_fwd.hpp>

#include "assess/outcome.hpp"

namespace firmgrid {

/// Adds the keys of a result that hold its evidence, its tightening and its tuning.
void add_evidence(nlohmann::ordered_json& result, const Outcome& outcome);

}  // namespace firmgrid
