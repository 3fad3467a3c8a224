#pragma once

#include "assess/outcome.hpp"

namespace firmgrid {

/// A figure of a plan, on the days of its evidence.
struct Figure {
  enum class Unit { plain, money, share, energy, years };

  std::string path;  ///< In `result.json`, as a JSON pointer.
  std::optional<double> value;
  std::string label;  ///< With one, the summary and the page show it too.
  Unit unit = Unit::plain;
  std::string remark;
};

/// In the order in which they are written. Empty without evidence.
std::vector<Figure> figures_of(const Outcome& outcome);

}  // namespace firmgrid
