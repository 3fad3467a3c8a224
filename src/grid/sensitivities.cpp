#include "grid/sensitivities.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace firmgrid {
namespace {

/// The slack's balance follows from the others and the system's, so it is left out.
std::vector<int> balanced_nodes(const LinearNetwork& network) {
  std::vector<int> nodes;
  for (int node = 0; node < network.nodes(); ++node) {
    if (node % network.buses != network.slack) nodes.push_back(node);
  }
  return nodes;
}

std::vector<std::vector<lp::Entry>> square_system(const LinearNetwork& network) {
  std::vector<std::vector<lp::Entry>> rows;
  for (const int node : balanced_nodes(network)) rows.push_back(network.outflows[node]);
  for (const lp::Expression& law : network.laws) rows.push_back(law.entries);
  return rows;
}

}  // namespace

std::vector<Gradient> system_balances(const LinearNetwork& network) {
  std::vector<Gradient> balances;
  for (int first = 0; first < network.nodes(); first += network.buses) {
    std::vector<double>& by_node = balances.emplace_back().by_node;
    by_node.resize(network.nodes());
    std::fill_n(by_node.begin() + first, network.buses, 1);
  }
  return balances;
}

LinearFlow::LinearFlow(const LinearNetwork& network)
    : nodes_(network.nodes()),
      balanced_(balanced_nodes(network)),
      constants_(balanced_.size()),
      factors_(square_system(network)) {
  for (const lp::Expression& law : network.laws) constants_.push_back(-law.constant);
}

void LinearFlow::solve(std::span<const double> injections, int steps, std::vector<double>& states) {
  states.clear();
  for (int step = 0; step < steps; ++step) {
    const auto side = states.insert(states.end(), constants_.begin(), constants_.end());
    for (int row = 0; row < count(balanced_); ++row) {
      side[row] = injections[step * nodes_ + balanced_[row]];
    }
  }
  factors_.solve(states);
}

Gradient LinearFlow::gradient(const std::vector<lp::Entry>& entries) {
  std::vector<double> by_row(constants_.size());
  for (const lp::Entry& entry : entries) by_row[entry.column] += entry.value;
  factors_.solve_transposed(by_row);
  Gradient gradient{.by_node = std::vector<double>(nodes_)};
  for (int row = 0; row < count(balanced_); ++row) {
    // Rounding noise would fill rows that are truly sparse.
    if (std::abs(by_row[row]) > 1e-12) gradient.by_node[balanced_[row]] = by_row[row];
    gradient.length += by_row[row] * by_row[row];
  }
  gradient.length = std::sqrt(gradient.length);
  gradient.offset = std::inner_product(by_row.begin(), by_row.end(), constants_.begin(), 0.0);
  return gradient;
}

Sensitivities::Sensitivities(const LinearNetwork& network)
    : network_(network),
      flow_(network),
      gradients_(network.limits.size()),
      computed_(network.limits.size()) {}

const Gradient& Sensitivities::gradient(int limit) const {
  std::call_once(computed_[limit], [&] {
    const std::scoped_lock lock(flow_mutex_);
    gradients_[limit] = flow_.gradient(network_.limits[limit].entries);
  });
  return gradients_[limit];
}

}  // namespace firmgrid
