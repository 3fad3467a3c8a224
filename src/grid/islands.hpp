#pragma once

#include <numeric>
#include <vector>

namespace firmgrid {

/// Which buses the lines seen so far connect (union-find).
class Islands {
 public:
  explicit Islands(int buses) : parent_(buses) { std::iota(parent_.begin(), parent_.end(), 0); }

  int of(int bus) {
    while (parent_[bus] != bus) bus = parent_[bus] = parent_[parent_[bus]];
    return bus;
  }

  /// False if that closes a loop.
  bool join(int a, int b) {
    const int from = of(a);
    const int to = of(b);
    parent_[to] = from;
    return from != to;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace firmgrid
