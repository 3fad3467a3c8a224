#include "lp/interior_point.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>

namespace firmgrid::lp {
namespace {

using Array = Eigen::ArrayXd;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::SparseMatrix<double>;

/// Of the rows, the reduced costs and the relative gap.
constexpr double wanted_error = 1e-9;
/// If rounding allows no less. Still below HiGHS's tolerances.
constexpr double accepted_error = 2e-8;
constexpr int most_iterations = 200;
/// In so many iterations the error must fall by a tenth.
constexpr int most_idle_iterations = 15;
constexpr int most_correctors = 2;
constexpr int most_refinements = 3;
/// Of the columns. It rises for as long as rounding turns a pivot.
constexpr double least_regularisation = 1e-7;
constexpr double most_regularisation = 1e-2;
/// The rows get this share of it. Degenerate duals are large, so more would keep the rows from
/// holding.
constexpr double row_regularisation = 1e-3;
/// The share of the way to a bound that a step may go.
constexpr double step_share = 0.995;
/// An iteration's other work takes as long as this many multiplications for each entry of the
/// factor.
constexpr double work_of_an_entry = 40;

double largest(const Array& values) { return values.size() == 0 ? 0 : values.abs().maxCoeff(); }

/// [ -H  A' ; A  D ] with H and D diagonal and positive, so that any order of pivots will do.
class AugmentedSystem : Eigen::SimplicialLDLT<Matrix, Eigen::Upper> {
 public:
  explicit AugmentedSystem(const Matrix& transposed)
      : columns_(transposed.rows()),
        matrix_(columns_ + transposed.cols(), columns_ + transposed.cols()) {
    matrix_.reserve(transposed.nonZeros() + matrix_.cols());
    for (Eigen::Index j = 0; j < matrix_.cols(); ++j) {
      matrix_.startVec(j);
      if (j >= columns_) {
        for (Matrix::InnerIterator entry(transposed, j - columns_); entry; ++entry)
          matrix_.insertBack(entry.index(), j) = entry.value();
      }
      matrix_.insertBack(j, j) = 1;
    }
    matrix_.finalize();
    analyzePattern(matrix_);
    const Array entries = m_nonZerosPerCol.cast<double>();
    work_ = (entries.square() / 2 + work_of_an_entry * (entries + 1)).sum();
  }

  [[nodiscard]] double work() const { return work_; }

  /// `diagonal` is H and then D. False if rounding has turned some pivot's sign.
  bool factor(const Array& diagonal) {
    for (Eigen::Index j = 0; j < diagonal.size(); ++j)
      matrix_.valuePtr()[matrix_.outerIndexPtr()[j + 1] - 1] =
          (j < columns_ ? -1 : 1) * diagonal[j];
    factorize(matrix_);
    return info() == Eigen::Success && m_diag.allFinite() &&
           (m_diag.array() < 0).count() == columns_;
  }

  [[nodiscard]] Array solve_to(const Vector& right, double error) const {
    Vector result = solve(right);
    for (int round = 0; round < most_refinements; ++round) {
      const Vector missed = right - matrix_.selfadjointView<Eigen::Upper>() * result;
      if (largest(missed) <= error) break;
      result += solve(missed);
    }
    return result;
  }

 private:
  Eigen::Index columns_;
  Matrix matrix_;  ///< Its upper half.
  double work_ = 0;
};

/// The program without its fixed columns. The columns and then the rows' activities are its values,
/// and each finite bound of one that is not an equation's is a side: sign * (value - bound) >= 0.
struct Reduced {
  explicit Reduced(const Program& program);

  std::vector<int> kept;  ///< The program's columns.
  Matrix transposed;
  Array cost;
  double offset = 0;
  Array is_inequality;  ///< By row, 0 or 1.
  Array right_side;     ///< Of an equation; else 0.
  std::vector<int> side_value;
  Array sign;
  Array bound;
};

Reduced::Reduced(const Program& program) : offset(program.offset) {
  std::vector<int> position(program.columns(), none);
  std::vector<double> signs;
  std::vector<double> bounds;
  const auto add_sides = [&](int value, double lower, double upper) {
    for (const auto& [way, end] : {std::pair(1.0, lower), std::pair(-1.0, upper)}) {
      if (std::isinf(end)) continue;
      side_value.push_back(value);
      signs.push_back(way);
      bounds.push_back(end);
    }
  };
  for (int j = 0; j < program.columns(); ++j) {
    if (program.lower[j] == program.upper[j]) {
      offset += program.cost[j] * program.lower[j];
      continue;
    }
    position[j] = count(kept);
    kept.push_back(j);
    add_sides(position[j], program.lower[j], program.upper[j]);
  }
  cost = Eigen::Map<const Array>(program.cost.data(), program.columns())(kept);
  is_inequality = right_side = Array::Zero(program.rows());
  std::vector<Eigen::Triplet<double>> entries;
  for (int row = 0; row < program.rows(); ++row) {
    double fixed = 0;
    for (int i = program.row_start[row]; i < program.row_start[row + 1]; ++i) {
      const int j = program.index[i];
      if (position[j] == none) {
        fixed += program.value[i] * program.lower[j];
      } else {
        entries.emplace_back(position[j], row, program.value[i]);
      }
    }
    const double lower = program.row_lower[row] - fixed;
    const double upper = program.row_upper[row] - fixed;
    if (lower == upper) {
      right_side[row] = lower;
    } else {
      is_inequality[row] = 1;
      add_sides(count(kept) + row, lower, upper);
    }
  }
  transposed.resize(count(kept), program.rows());
  transposed.setFromTriplets(entries.begin(), entries.end());
  sign = Eigen::Map<const Array>(signs.data(), count(signs));
  bound = Eigen::Map<const Array>(bounds.data(), count(bounds));
}

/// A point, or a step from one.
struct Iterate {
  Array values;
  Array duals;   ///< By row.
  Array slacks;  ///< By side, as are their prices.
  Array prices;
};

/// How far along `step` the `values` stay positive, up to 1 / `step_share`.
double reach(const Array& values, const Array& step) {
  return 1 / std::max(step_share, (-step / values).maxCoeff());
}

class InteriorPoint {
 public:
  explicit InteriorPoint(const Reduced& program)
      : p_(program),
        columns_(p_.transposed.rows()),
        rows_(p_.transposed.cols()),
        system_(p_.transposed) {
    at_.values = Array::Zero(columns_ + rows_);
    at_.values.tail(rows_) = p_.right_side;
    at_.duals = Array::Zero(rows_);
    at_.slacks = (-p_.sign * p_.bound).max(1);
    at_.prices = std::max(1.0, largest(p_.cost)) / at_.slacks;
  }

  /// False unless it has converged.
  bool run(const WorkMonitor& monitor) {
    Iterate best;
    double least = infinity;
    double to_beat = infinity;
    for (int iteration = 0, idle = 0; iteration < most_iterations; ++iteration, ++idle) {
      const double error = measure();
      if (error < least) {
        least = error;
        best = at_;
      }
      const double progress = error + (at_.slacks * at_.prices).sum();
      if (progress < to_beat) {
        to_beat = 0.9 * progress;
        idle = 0;
      }
      if (least <= wanted_error || idle > (least <= accepted_error ? 1 : most_idle_iterations))
        break;
      if (monitor(system_.work())) return false;
      if (!factor()) break;
      advance();
    }
    if (!(least <= accepted_error)) return false;
    at_ = std::move(best);
    measure();
    return true;
  }

  [[nodiscard]] const Iterate& point() const { return at_; }
  [[nodiscard]] double objective() const {
    return p_.offset + (p_.cost * at_.values.head(columns_)).sum();
  }
  /// The dual's objective, less what its infeasibility is worth at this point.
  [[nodiscard]] double bound() const {
    return p_.offset + (p_.right_side * at_.duals).sum() + (p_.sign * p_.bound * at_.prices).sum() -
           (cost_error_ * at_.values).abs().sum();
  }

 private:
  [[nodiscard]] Array by_value(const Array& by_side) const {
    Array sums = Array::Zero(columns_ + rows_);
    for (int i = 0; i < count(p_.side_value); ++i) sums[p_.side_value[i]] += by_side[i];
    return sums;
  }

  /// Sets the residuals, and returns the largest error.
  double measure() {
    row_error_ = at_.values.tail(rows_) -
                 (p_.transposed.transpose() * at_.values.head(columns_).matrix()).array();
    side_error_ = at_.slacks - p_.sign * (at_.values(p_.side_value) - p_.bound);
    cost_error_ = -by_value(p_.sign * at_.prices);
    cost_error_.head(columns_) += p_.cost - (p_.transposed * at_.duals.matrix()).array();
    cost_error_.tail(rows_) += p_.is_inequality * at_.duals;
    const double gap = std::abs(objective() - bound()) / (1 + std::abs(objective()));
    if (!std::isfinite(gap)) return infinity;
    return std::max({largest(row_error_), largest(side_error_ / (1 + p_.bound.abs())),
                     largest(cost_error_) / std::max(1.0, largest(p_.cost)), gap});
  }

  bool factor() {
    const Array weights = by_value(at_.prices / at_.slacks);
    regularisation_ = std::max(least_regularisation, regularisation_ / 3);
    for (; regularisation_ <= most_regularisation; regularisation_ *= 10) {
      row_give_ = p_.is_inequality / (weights.tail(rows_) + regularisation_);
      Array diagonal(columns_ + rows_);
      diagonal << weights.head(columns_) + regularisation_,
          row_give_ + row_regularisation * regularisation_;
      if (system_.factor(diagonal)) return true;
    }
    return false;
  }

  /// Newton's step, which changes each product of a slack and its price by `change`.
  [[nodiscard]] Iterate newton(const Array& change) const {
    const Array pull =
        cost_error_ - by_value(p_.sign * (change + at_.prices * side_error_) / at_.slacks);
    Vector right(columns_ + rows_);
    right << pull.head(columns_), row_error_ - row_give_ * pull.tail(rows_);
    const double error = std::max(wanted_error / 10, (at_.slacks * at_.prices).mean() / 1000);
    Iterate step{system_.solve_to(right, error)};
    step.duals = step.values.tail(rows_);
    step.values.tail(rows_) = -row_give_ * (pull.tail(rows_) + step.duals);
    step.slacks = p_.sign * step.values(p_.side_value) - side_error_;
    step.prices = (change - at_.prices * step.slacks) / at_.slacks;
    return step;
  }

  /// The primal and the dual length of a step.
  [[nodiscard]] Eigen::Array2d lengths(const Iterate& step) const {
    return step_share *
           Eigen::Array2d(reach(at_.slacks, step.slacks), reach(at_.prices, step.prices));
  }
  [[nodiscard]] Array products(const Iterate& step, const Eigen::Array2d& length) const {
    return (at_.slacks + length[0] * step.slacks) * (at_.prices + length[1] * step.prices);
  }

  void advance() {
    const Array now = at_.slacks * at_.prices;
    Iterate step = newton(-now);
    const double target =
        now.mean() * std::pow(products(step, lengths(step)).mean() / now.mean(), 3);
    Array change = target - now - step.slacks * step.prices;
    step = newton(change);
    Eigen::Array2d length = lengths(step);
    // Each corrector pulls the products that a longer step would leave astray back to the target.
    for (int round = 0; round < most_correctors && length.minCoeff() < 0.9; ++round) {
      const Array reached = products(step, (length + 0.3).min(1));
      change += (reached.max(target / 10).min(10 * target) - reached).max(-10 * target);
      Iterate corrected = newton(change);
      const Eigen::Array2d longer = lengths(corrected);
      if (longer.sum() < 1.01 * length.sum()) break;
      step = std::move(corrected);
      length = longer;
    }
    at_.values += length[0] * step.values;
    at_.slacks += length[0] * step.slacks;
    at_.duals += length[1] * step.duals;
    at_.prices += length[1] * step.prices;
  }

  const Reduced& p_;
  Eigen::Index columns_;
  Eigen::Index rows_;
  AugmentedSystem system_;
  Iterate at_;
  double regularisation_ = least_regularisation;
  Array row_error_;
  Array side_error_;
  Array cost_error_;
  Array row_give_;  ///< How far a row's activity moves for a unit of its dual.
};

}  // namespace

std::optional<Solution> solve_by_interior_point(const Program& program,
                                                const WorkMonitor& monitor) {
  const Reduced reduced(program);
  if (reduced.kept.empty() || reduced.side_value.empty()) return std::nullopt;
  InteriorPoint method(reduced);
  if (!method.run(monitor)) return std::nullopt;
  const Iterate& point = method.point();
  Solution solution{.columns = program.lower,
                    .duals = {point.duals.begin(), point.duals.end()},
                    .reduced_costs = program.cost,
                    .objective = method.objective(),
                    .bound = std::min(method.bound(), method.objective())};
  for (int i = 0; i < count(reduced.kept); ++i) {
    const int j = reduced.kept[i];
    // What would be 0 at a vertex is only small here.
    const double value = std::abs(point.values[i]) < wanted_error ? 0 : point.values[i];
    solution.columns[j] = std::clamp(value, program.lower[j], program.upper[j]);
  }
  solution.activities.resize(program.rows());
  for (int row = 0; row < program.rows(); ++row) {
    for (int i = program.row_start[row]; i < program.row_start[row + 1]; ++i) {
      solution.activities[row] += program.value[i] * solution.columns[program.index[i]];
      solution.reduced_costs[program.index[i]] -= program.value[i] * solution.duals[row];
    }
  }
  return solution;
}

}  // namespace firmgrid::lp
