// The AC power flow, by Newton and Raphson in polar form, with MATPOWER's model of a branch.
// Powers are in the case's unit, and voltages per unit.
#pragma once

#include <optional>
#include <span>

#include "grid/ac_start.hpp"
#include "grid/sparse_lu.hpp"

namespace firmgrid {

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
  /// needs. The slack bus must have one. It and the reference buses that are tied to it also
  /// take whatever active power is missing.
  AcFlow(const Network& network, std::vector<double> held);
  AcFlow(const AcFlow&) = delete;
  AcFlow& operator=(const AcFlow&) = delete;

  /// From the last solution, if there was one, and else or on failure from each of `AcStarts`.
  /// False if it does not converge.
  bool solve(std::span<const Complex> injections);
  /// So that the next solve does not depend on the last.
  void forget() { solved_ = false; }
  /// Takes another flow of the same network as its last solution.
  void continue_from(const AcFlow& other);

  [[nodiscard]] int iterations() const { return iterations_; }
  [[nodiscard]] double magnitude(int bus) const { return magnitudes_[bus]; }
  [[nodiscard]] double radians(int bus) const { return angles_[bus]; }
  /// What the bus puts into its lines and its shunt.
  [[nodiscard]] Complex injection(int bus) const { return powers_[bus]; }
  /// Nothing, for a tie.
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
  void start_at(const Voltages& start);
  void find_powers();
  void write_jacobian();
  bool iterate(std::span<const Complex> injections);
  [[nodiscard]] bool is_operable() const;

  const Network& network_;
  std::vector<double> held_;
  std::vector<char> is_reference_;
  AcStarts starts_;
  std::vector<Branch> branches_;
  std::vector<std::vector<Admittance>> admittances_;  ///< By bus.
  double rounding_ = 0;                               ///< Of a bus's power.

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
