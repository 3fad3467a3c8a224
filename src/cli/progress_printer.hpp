#pragma once

#include <optional>

#include "firmgrid/firmgrid.hpp"

namespace firmgrid {

/// Prints a search's bounds to standard error, at most a few times a second.
class ProgressPrinter {
 public:
  void update(const Progress& progress);
  /// Prints the last state, if it was held back.
  void finish();

 private:
  void print(const Progress& progress);

  std::optional<Progress> printed_;
  std::optional<Progress> held_;
};

}  // namespace firmgrid
