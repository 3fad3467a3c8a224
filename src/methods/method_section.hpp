#pragma once

#include "case/keys.hpp"

namespace firmgrid {

/// Reads `[method]` by the registered methods, and checks that the chosen one takes the case's
/// objective and limits.
const MethodSection& method_section();

}  // namespace firmgrid
