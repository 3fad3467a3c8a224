#pragma once

#include <memory>
#include <span>
#include <vector>

#include "grid/linear_network.hpp"

namespace firmgrid {

/// A network with its states eliminated: given balanced injections, the equations have one
/// solution, so every limit is linear in the injections. Safe to share between threads.
class Sensitivities {
 public:
  /// The left side of a limit is offset + by_node . injections.
  struct Gradient {
    std::vector<double> by_node;
    double offset = 0;
    double length = 0;  ///< Euclidean, of `by_node`.
  };

  /// Keeps a reference to `network`. Throws `std::domain_error` if its equations are singular.
  explicit Sensitivities(const LinearNetwork& network);
  Sensitivities(const Sensitivities&) = delete;
  Sensitivities& operator=(const Sensitivities&) = delete;
  ~Sensitivities();

  /// The states at each of `steps` instants. Both tables hold one instant after another.
  void solve(std::span<const double> injections, int steps, std::vector<double>& states) const;
  /// Worked out when first asked for, since few limits ever bind.
  [[nodiscard]] const Gradient& gradient(int limit) const;

 private:
  struct Factors;
  const LinearNetwork& network_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace firmgrid
