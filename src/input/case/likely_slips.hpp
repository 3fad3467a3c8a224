#pragma once

#include "case/study.hpp"

namespace firmgrid {

/// Solar output at night, and kW mixed up with MW. Each could be meant, so none is an error.
void warn_of_likely_slips(Study& study);

}  // namespace firmgrid
