// From a study as it was read to one that can be planned.
#pragma once

#include <functional>
#include <memory>

#include "case/study.hpp"

namespace firmgrid {

/// Refuses or warns of what only shows once the day has been written.
std::shared_ptr<const Study> checked(Study study);

/// With the generated days that it still lacks, and whatever its method works out beforehand.
std::shared_ptr<const Study> prepared(const std::shared_ptr<const Study>& study,
                                      const std::function<bool()>& interrupted);

}  // namespace firmgrid
