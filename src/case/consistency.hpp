#pragma once

#include "case/study.hpp"

namespace firmgrid {

/// Checks what no single key shows. Refuses what cannot be solved, and warns of likely slips.
void check_consistency(Study& study);

}  // namespace firmgrid
