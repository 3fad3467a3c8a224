// The parts of the page that are prose, for a reader who did not write the case.
#pragma once

#include "report/evidence_text.hpp"

namespace firmgrid {

Sentences plain_answer(const Outcome& outcome);
/// A name and its value.
std::vector<TextRow> assumptions(const Outcome& outcome);

}  // namespace firmgrid
