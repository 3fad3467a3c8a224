#pragma once

#include "firmgrid/firmgrid.hpp"

namespace firmgrid {

struct Starter {
  Case study;
  std::string advice;  ///< Lines on which method it has, and why. An example has none.
};

/// As `write_starter_case`.
Starter write_starter(const std::filesystem::path& file, const StarterFiles& sources);

}  // namespace firmgrid
