#pragma once

#include <functional>

#include "assess/outcome.hpp"

namespace firmgrid {

/// The study with the value of its dial that does best in cross-validation on its training days:
/// the least cost or, where shedding has no price, the least shed and then the least cost. Values
/// are tried upward, until two in a row do worse. Each one tried is added to `trials`.
std::shared_ptr<const Study> tune_dial(const Study& study, const std::function<bool()>& stop,
                                       std::vector<DialTrial>& trials);

}  // namespace firmgrid
