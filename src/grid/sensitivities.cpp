#include "grid/sensitivities.hpp"

#include <Eigen/SparseLU>

#include <mutex>
#include <stdexcept>

namespace firmgrid {

/// The square system is the balance of every node but the slack's, then the laws.
struct Sensitivities::Factors {
  std::vector<int> nodes;
  Eigen::VectorXd constants;
  Eigen::SparseLU<Eigen::SparseMatrix<double>> lu;
  Eigen::SparseLU<Eigen::SparseMatrix<double>> transposed_lu;
  std::vector<Gradient> gradients;
  std::vector<std::once_flag> computed;
};

Sensitivities::Sensitivities(const LinearNetwork& network)
    : network_(network), factors_(std::make_unique<Factors>()) {
  if (network.states == 0) return;
  Factors& f = *factors_;
  f.gradients.resize(network.limits.size());
  f.computed = std::vector<std::once_flag>(network.limits.size());
  f.constants = Eigen::VectorXd::Zero(network.states);
  std::vector<Eigen::Triplet<double>> cells;
  int row = 0;
  const auto add_row = [&](const std::vector<lp::Entry>& entries) {
    for (const lp::Entry& entry : entries) cells.emplace_back(row, entry.column, entry.value);
    ++row;
  };
  for (int node = 0; node < network.nodes(); ++node) {
    if (node % network.buses == network.slack) continue;
    f.nodes.push_back(node);
    add_row(network.outflows[node]);
  }
  for (const lp::Expression& law : network.laws) {
    f.constants[row] = -law.constant;
    add_row(law.entries);
  }
  Eigen::SparseMatrix<double> matrix(network.states, network.states);
  matrix.setFromTriplets(cells.begin(), cells.end());
  f.lu.compute(matrix);
  f.transposed_lu.compute(Eigen::SparseMatrix<double>(matrix.transpose()));
  if (f.lu.info() != Eigen::Success || f.transposed_lu.info() != Eigen::Success) {
    throw std::domain_error("the impedances around a loop cancel, so its flows are undetermined");
  }
}

Sensitivities::~Sensitivities() = default;

void Sensitivities::solve(std::span<const double> injections, int steps,
                          std::vector<double>& states) const {
  states.resize(static_cast<std::size_t>(network_.states) * steps);
  if (states.empty()) return;
  const Factors& f = *factors_;
  Eigen::MatrixXd right = f.constants.replicate(1, steps);
  for (int step = 0; step < steps; ++step) {
    for (int row = 0; row < count(f.nodes); ++row) {
      right(row, step) = injections[step * network_.nodes() + f.nodes[row]];
    }
  }
  Eigen::Map<Eigen::MatrixXd>(states.data(), network_.states, steps) = f.lu.solve(right);
}

const Sensitivities::Gradient& Sensitivities::gradient(int limit) const {
  Factors& f = *factors_;
  Gradient& gradient = f.gradients[limit];
  std::call_once(f.computed[limit], [&] {
    Eigen::VectorXd entries = Eigen::VectorXd::Zero(network_.states);
    for (const lp::Entry& entry : network_.limits[limit].entries) entries[entry.column] = entry.value;
    const Eigen::VectorXd by_row = f.transposed_lu.solve(entries);
    gradient.by_node.assign(network_.nodes(), 0);
    for (int row = 0; row < count(f.nodes); ++row) {
      // Rounding noise would fill rows that are truly sparse.
      if (std::abs(by_row[row]) > 1e-12) gradient.by_node[f.nodes[row]] = by_row[row];
    }
    gradient.offset = by_row.dot(f.constants);
    gradient.length = by_row.head(count(f.nodes)).norm();
  });
  return gradient;
}

}  // namespace firmgrid
