#pragma once

#include <iterator>
#include <limits>

namespace firmgrid {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double hours_per_year = 8760;

/// The index that refers to nothing.
inline constexpr int none = -1;

/// A container's size as the `int` in which everything here is indexed.
template <class Container>
int count(const Container& container) {
  return static_cast<int>(std::size(container));
}

}  // namespace firmgrid
