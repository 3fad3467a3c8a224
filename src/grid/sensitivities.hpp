// A network with its states eliminated: given balanced injections, its equations have one solution,
// so every state and limit is linear in the injections.
#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "grid/linear_network.hpp"
#include "grid/sparse_lu.hpp"

namespace firmgrid {

/// A linear function of the injections: offset + by_node . injections.
struct Gradient {
  std::vector<double> by_node;
  double offset = 0;
  double length = 0;  ///< Euclidean, of `by_node`.
};

/// The sum of the active nodes and, if there are any, that of the reactive ones. Each must be zero.
std::vector<Gradient> system_balances(const LinearNetwork& network);

/// Solves a network's equations, for one thread at a time.
class LinearFlow {
 public:
  /// Throws `std::domain_error` if the equations are singular.
  explicit LinearFlow(const LinearNetwork& network);

  /// The states at each of `steps` instants. Both tables hold one instant after another.
  void solve(std::span<const double> injections, int steps, std::vector<double>& states);
  /// Of a sum of states.
  Gradient gradient(const std::vector<lp::Entry>& entries);

 private:
  int nodes_;
  std::vector<int> balanced_;      ///< The nodes whose balances are the first equations.
  std::vector<double> constants_;  ///< The right-hand side without injections.
  SparseLu factors_;
};

/// The gradients of a network's limits, shared between threads. Each is worked out when first asked
/// for, since few limits ever bind.
class Sensitivities {
 public:
  /// Keeps a reference to `network`.
  explicit Sensitivities(const LinearNetwork& network);
  [[nodiscard]] const Gradient& gradient(int limit) const;

 private:
  const LinearNetwork& network_;
  mutable std::mutex flow_mutex_;
  mutable LinearFlow flow_;
  mutable std::vector<Gradient> gradients_;
  mutable std::vector<std::once_flag> computed_;
};

}  // namespace firmgrid
