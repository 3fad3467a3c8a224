#pragma once

#include "case/study.hpp"

namespace firmgrid {

/// Appends the study's count of generated days to its history and to its training days. They are
/// learnt from the training days alone.
///
/// Each series at each step is replaced by its rank among those days, as a normal score. A mixture
/// density network learns a step's scores from those before it, and is run forward. Its days' ranks
/// are then mapped back, so every step keeps its own spread and bounds, and nights stay dark.
void generate_days(Study& study);

/// Refuses a study whose generated days would pass the limits on size.
void check_generation_size(const Study& study, const Origin& origin);

}  // namespace firmgrid
