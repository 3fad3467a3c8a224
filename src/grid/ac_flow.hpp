// The AC power flow, by Newton and Raphson in polar form, with MATPOWER's model of a branch.
// Powers are in the case's unit, and voltages per unit.
#pragma once

#include <complex>
#include <optional>
#include <span>

#include "case/network.hpp"
#include "grid/sparse_lu.hpp"

namespace firmgrid {

using Complex = std::complex<double>;

struct LineFlow {
  Complex from;  ///< Into the line, at that end.
  Complex to;

  [[nodiscard]] double loss() const { return from.real() + to.real(); }
  [[nodiscard]] double apparent() const {
    return std::sqrt(std::max(std::norm(from), std::norm(to)));
  }
};

/// For one thread at a time.
class AcFlow {
 public:
  /// Keeps a reference. A bus with a positive `held` voltage takes whatever reactive power that
  /// needs. The slack bus must have one, and also takes whatever active power is missing.
  AcFlow(const Network& network, std::vector<double> held);

  /// From the last solution, if there was one, and else or on failure from flat voltages. False if
  /// it does not converge.
  bool solve(std::span<const Complex> injections);
  /// So that the next solve does not depend on the last.
  void forget() { solved_ = false; }

  [[nodiscard]] int iterations() const { return iterations_; }
  [[nodiscard]] double magnitude(int bus) const { return magnitudes_[bus]; }
  [[nodiscard]] double radians(int bus) const { return angles_[bus]; }
  /// What the bus puts into its lines and its shunt.
  [[nodiscard]] Complex injection(int bus) const { return powers_[bus]; }
  [[nodiscard]] LineFlow flow(int line) const;

 private:
  /// Currents at the two ends, per unit of voltage at each.
  struct Branch {
    Complex from_from;
    Complex from_to;
    Complex to_from;
    Complex to_to;
  };
  struct Admittance {
    int bus = 0;
    Complex value;
  };

  void write_admittances();
  void find_flat_angles();
  void start_flat();
  void find_powers();
  void write_jacobian();
  bool iterate(std::span<const Complex> injections);

  const Network& network_;
  std::vector<double> held_;
  std::vector<Branch> branches_;
  std::vector<std::vector<Admittance>> admittances_;  ///< By bus.
  std::vector<double> flat_angles_;
  double rounding_ = 0;  ///< Of a bus's power.

  std::vector<double> magnitudes_;
  std::vector<double> angles_;
  std::vector<Complex> voltages_;
  std::vector<Complex> powers_;
  std::vector<double> jacobian_;
  std::vector<double> step_;
  std::optional<SparseLu> factors_;  ///< Absent if the network's own equations are singular.
  bool solved_ = false;
  int iterations_ = 0;
};

}  // namespace firmgrid
