#include "history/correlations.hpp"

#include <Eigen/Eigenvalues>

#include "base/basics.hpp"

namespace firmgrid {
namespace {

constexpr int most_matched_inputs = 1000;
/// The rest stays the drawn days' own, or they would all be blends of a few real ones.
constexpr double real_share = 0.8;

/// A row for each input, scaled so that the products of rows are correlations.
Eigen::MatrixXd standardised(const std::vector<std::vector<double>>& days) {
  Eigen::MatrixXd values = Eigen::MatrixXd::NullaryExpr(
      count(days[0]), count(days),
      [&](auto input, auto day) { return days[day][input] - days[0][input]; });
  for (auto row : values.rowwise()) {
    row.array() -= row.mean();
    row.normalize();
  }
  return values;
}

Eigen::MatrixXd product(const Eigen::MatrixXd& left, const Eigen::MatrixXd& right) {
  return left * right;
}

/// Of a symmetric matrix, whose null directions get a small floor.
Eigen::MatrixXd matrix_power(const Eigen::MatrixXd& matrix, double exponent) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  return product(solver.eigenvectors() *
                     solver.eigenvalues().array().max(1e-12).pow(exponent).matrix().asDiagonal(),
                 solver.eigenvectors().transpose());
}

}  // namespace

// The transport from covariance S to T is R (R S R)^(-1/2) R, with R the root of T.
void match_correlations(std::vector<std::vector<double>>& drawn,
                        const std::vector<std::vector<double>>& real) {
  if (count(real[0]) > most_matched_inputs) return;
  const Eigen::MatrixXd from = standardised(drawn);
  const Eigen::MatrixXd to = standardised(real);
  const Eigen::MatrixXd root = matrix_power(
      real_share * product(to, to.transpose()) + (1 - real_share) * product(from, from.transpose()),
      0.5);
  const Eigen::MatrixXd half = product(root, from);
  const Eigen::MatrixXd moved =
      product(product(root, matrix_power(product(half, half.transpose()), -0.5)), half);
  for (int day = 0; day < count(drawn); ++day)
    drawn[day].assign(moved.col(day).begin(), moved.col(day).end());
}

}  // namespace firmgrid
