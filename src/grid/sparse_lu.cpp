#include "grid/sparse_lu.hpp"

#include <klu.h>

#include <stdexcept>

namespace firmgrid {

/// KLU takes columns, so given rows it holds the transpose.
struct SparseLu::Factors {
  Factors() { klu_defaults(&common); }
  Factors(const Factors&) = delete;
  Factors& operator=(const Factors&) = delete;
  ~Factors() {
    klu_free_numeric(&numeric, &common);
    klu_free_symbolic(&symbolic, &common);
  }

  std::vector<int> row_start;
  std::vector<int> columns;
  klu_common common{};
  klu_symbolic* symbolic = nullptr;
  klu_numeric* numeric = nullptr;
};

SparseLu::SparseLu(const std::vector<std::vector<lp::Entry>>& rows)
    : size_(count(rows)), factors_(std::make_unique<Factors>()) {
  lp::Program matrix;
  for (const std::vector<lp::Entry>& row : rows) matrix.add_row(row, 0, 0);
  factors_->row_start = std::move(matrix.row_start);
  factors_->columns = std::move(matrix.index);
  factor(matrix.value);
}

SparseLu::SparseLu(std::vector<int> row_start, std::vector<int> columns,
                   std::vector<double>& values)
    : size_(count(row_start) - 1), factors_(std::make_unique<Factors>()) {
  factors_->row_start = std::move(row_start);
  factors_->columns = std::move(columns);
  factor(values);
}

bool SparseLu::refactor(std::vector<double>& values) {
  Factors& f = *factors_;
  return size_ == 0 || klu_refactor(f.row_start.data(), f.columns.data(), values.data(), f.symbolic,
                                    f.numeric, &f.common) != 0;
}

void SparseLu::factor(std::vector<double>& values) {
  if (size_ == 0) return;
  Factors& f = *factors_;
  f.common.tol = 0.1;  // The diagonal has no special claim here, so pivot more for stability.
  f.symbolic = klu_analyze(size_, f.row_start.data(), f.columns.data(), &f.common);
  f.numeric =
      klu_factor(f.row_start.data(), f.columns.data(), values.data(), f.symbolic, &f.common);
  if (f.common.status == KLU_OUT_OF_MEMORY) throw std::bad_alloc();
  if (f.numeric == nullptr || klu_rcond(f.symbolic, f.numeric, &f.common) == 0 ||
      f.common.rcond < 1e-14) {
    throw std::domain_error("the matrix is singular");
  }
}

SparseLu::~SparseLu() = default;

void SparseLu::solve(std::span<double> sides) {
  if (size_ == 0) return;
  Factors& f = *factors_;
  klu_tsolve(f.symbolic, f.numeric, size_, count(sides) / size_, sides.data(), &f.common);
}

void SparseLu::solve_transposed(std::span<double> sides) {
  if (size_ == 0) return;
  Factors& f = *factors_;
  klu_solve(f.symbolic, f.numeric, size_, count(sides) / size_, sides.data(), &f.common);
}

}  // namespace firmgrid
