#pragma once

#include "report/evidence_text.hpp"

namespace firmgrid {

/// What the bayesian method's simulator says of the plan. Empty under any other method.
Sentences simulated_sentences(const Outcome& outcome);

}  // namespace firmgrid
