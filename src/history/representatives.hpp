#pragma once

#include "case/study.hpp"
#include "history/scenarios.hpp"

namespace firmgrid {

/// The study's count of weighted days to stand for `days`. Unless it says otherwise, the day of
/// peak demand and the day of worst net load are among them, each standing only for itself.
Scenarios representatives(const Study& study, const Scenarios& days);

}  // namespace firmgrid
