#pragma once

#include <stdexcept>

namespace firmgrid {

/// A case, series, network or plan that cannot be used. The message names file, line and cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// No plan within the limits serves every training day. The message says what fails, and when.
class InfeasibleError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace firmgrid
