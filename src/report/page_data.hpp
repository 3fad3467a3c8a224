#pragma once

#include <nlohmann/json_fwd.hpp>

#include "assess/outcome.hpp"

namespace firmgrid {

/// What `page/result.js` draws.
nlohmann::ordered_json page_data(const Outcome& outcome);

}  // namespace firmgrid
