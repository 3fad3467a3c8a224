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
  /// From compressed rows, whose entries may be 0. Throws likewise.
  SparseLu(std::vector<int> row_start, std::vector<int> columns, std::vector<double>& values);
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;
  ~SparseLu();

  /// Takes new values for the same entries, keeping the pivots. False if one of those is now 0.
  bool refactor(std::vector<double>& values);

  /// Each replaces the right-hand sides, one after another in `sides`, by their solutions.
  void solve(std::span<double> sides);
  void solve_transposed(std::span<double> sides);

 private:
  void factor(std::vector<double>& values);

  struct Factors;
  int size_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace firmgrid
