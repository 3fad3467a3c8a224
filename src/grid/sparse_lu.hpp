#pragma once

#include <memory>
#include <span>

#include "lp/program.hpp"

namespace firmgrid {

/// The factors of a square sparse matrix, by KLU, which is made for networks: a radial one comes
/// out triangular, with no fill. For one thread at a time.
class SparseLu {
 public:
  /// Throws `std::domain_error` if the matrix is singular.
  explicit SparseLu(const std::vector<std::vector<lp::Entry>>& rows);
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;
  ~SparseLu();

  /// Each replaces the right-hand sides, one after another in `sides`, by their solutions.
  void solve(std::span<double> sides);
  void solve_transposed(std::span<double> sides);

 private:
  struct Factors;
  int size_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace firmgrid
