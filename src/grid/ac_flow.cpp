#include "grid/ac_flow.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

namespace firmgrid {
namespace {

constexpr int most_newton_steps = 20;
/// Of the sum of the injections.
constexpr double mismatch_tolerance = 1e-10;
/// Of the mean impedance: what stands in for a line without any.
constexpr double least_impedance = 1e-6;

/// Without the checks for infinities that make the standard product slow.
Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace

// Each bus has two unknowns, its angle and its relative change in magnitude, and two equations, for
// active and reactive power. Where one is held, its equation says that it does not move.
AcFlow::AcFlow(const Network& network, std::vector<double> held)
    : network_(network), held_(std::move(held)) {
  write_admittances();
  find_flat_angles();
  std::vector<int> row_start{0};
  std::vector<int> columns;
  for (const std::vector<Admittance>& row : admittances_) {
    for (int equation = 0; equation < 2; ++equation) {
      for (const Admittance& entry : row)
        columns.insert(columns.end(), {2 * entry.bus, 2 * entry.bus + 1});
      row_start.push_back(count(columns));
    }
  }
  jacobian_.resize(columns.size());
  step_.resize(2 * held_.size());
  start_flat();
  find_powers();
  write_jacobian();
  try {
    factors_.emplace(std::move(row_start), std::move(columns), jacobian_);
  } catch (const std::domain_error&) {
    factors_.reset();
  }
}

void AcFlow::write_admittances() {
  double mean_impedance = 0;
  for (const Line& line : network_.lines)
    mean_impedance += std::hypot(line.r, line.x) / count(network_.lines);
  std::vector<std::map<int, Complex>> rows(held_.size());
  for (int bus = 0; bus < count(rows); ++bus)
    rows[bus][bus] = {network_.buses[bus].shunt_active, network_.buses[bus].shunt_reactive};
  for (const Line& line : network_.lines) {
    const bool ideal = line.r == 0 && line.x == 0;
    const Complex series =
        1.0 / Complex(line.r, ideal ? least_impedance * (mean_impedance > 0 ? mean_impedance : 1e-3)
                                    : line.x);
    const Complex tap = std::polar(line.tap, line.shift_radians);
    const Complex own = series + Complex(line.leakage, line.charging) / 2.0;
    const Branch& branch = branches_.emplace_back(
        Branch{own / std::norm(tap), -series / std::conj(tap), -series / tap, own});
    rows[line.from][line.from] += branch.from_from;
    rows[line.from][line.to] += branch.from_to;
    rows[line.to][line.from] += branch.to_from;
    rows[line.to][line.to] += branch.to_to;
    rounding_ = std::max(rounding_, 1e-14 * std::abs(series));
  }
  for (const auto& row : rows) {
    std::vector<Admittance>& entries = admittances_.emplace_back();
    for (const auto& [bus, value] : row) entries.push_back({bus, value});
  }
}

/// Transformers can shift the phase by far more than Newton's method would find its way from.
void AcFlow::find_flat_angles() {
  std::vector<std::vector<std::pair<int, double>>> neighbours(held_.size());
  for (const Line& line : network_.lines) {
    neighbours[line.from].emplace_back(line.to, -line.shift_radians);
    neighbours[line.to].emplace_back(line.from, line.shift_radians);
  }
  flat_angles_.assign(held_.size(), infinity);
  flat_angles_[network_.slack] = 0;
  std::vector<int> reached{network_.slack};
  for (int i = 0; i < count(reached); ++i) {
    for (const auto& [bus, shift] : neighbours[reached[i]]) {
      if (std::isfinite(flat_angles_[bus])) continue;
      flat_angles_[bus] = flat_angles_[reached[i]] + shift;
      reached.push_back(bus);
    }
  }
}

void AcFlow::start_flat() {
  angles_ = flat_angles_;
  magnitudes_ = held_;
  std::ranges::replace(magnitudes_, 0.0, held_[network_.slack]);
}

void AcFlow::find_powers() {
  voltages_.resize(held_.size());
  powers_.resize(held_.size());
  for (int bus = 0; bus < count(held_); ++bus)
    voltages_[bus] = std::polar(magnitudes_[bus], angles_[bus]);
  for (int bus = 0; bus < count(held_); ++bus) {
    Complex current;
    for (const Admittance& entry : admittances_[bus])
      current += times(entry.value, voltages_[entry.bus]);
    powers_[bus] = times(voltages_[bus], std::conj(current));
  }
}

/// With t = V_i conj(Y_ik V_k), the power at i moves by -j t for the angle of k and by t for its
/// magnitude; for its own, by j S_i and S_i more.
void AcFlow::write_jacobian() {
  double* active = jacobian_.data();
  for (int bus = 0; bus < count(held_); ++bus) {
    double* reactive = active + 2 * admittances_[bus].size();
    for (const Admittance& entry : admittances_[bus]) {
      const bool own = entry.bus == bus;
      const Complex term =
          times(voltages_[bus], std::conj(times(entry.value, voltages_[entry.bus])));
      const Complex by_angle = times({0, 1}, (own ? powers_[bus] : 0) - term);
      const Complex by_magnitude = term + (own ? powers_[bus] : 0);
      const double diagonal =
          own ? std::abs(entry.value.real()) + std::abs(entry.value.imag()) + 1e-9 : 0;
      *active++ = bus == network_.slack ? diagonal : by_angle.real();
      *active++ = bus == network_.slack ? 0 : by_magnitude.real();
      *reactive++ = held_[bus] > 0 ? 0 : by_angle.imag();
      *reactive++ = held_[bus] > 0 ? diagonal : by_magnitude.imag();
    }
    active = reactive;
  }
}

bool AcFlow::iterate(std::span<const Complex> injections) {
  double tolerance = rounding_;
  for (const Complex power : injections)
    tolerance += mismatch_tolerance * (std::abs(power.real()) + std::abs(power.imag()));
  for (iterations_ = 0; iterations_ <= most_newton_steps; ++iterations_) {
    find_powers();
    bool balanced = true;
    for (int bus = 0; bus < count(held_); ++bus) {
      step_[2 * bus] = bus == network_.slack ? 0 : injections[bus].real() - powers_[bus].real();
      step_[2 * bus + 1] = held_[bus] > 0 ? 0 : injections[bus].imag() - powers_[bus].imag();
      balanced &=
          std::abs(step_[2 * bus]) <= tolerance && std::abs(step_[2 * bus + 1]) <= tolerance;
    }
    if (balanced) return true;
    write_jacobian();
    if (!factors_ || !factors_->refactor(jacobian_)) return false;
    factors_->solve(step_);
    for (int bus = 0; bus < count(held_); ++bus) {
      if (bus != network_.slack) angles_[bus] += step_[2 * bus];
      if (held_[bus] == 0) magnitudes_[bus] *= 1 + step_[2 * bus + 1];
      if (!(magnitudes_[bus] > 0.05 && magnitudes_[bus] < 5)) return false;  // It has run away.
    }
  }
  return false;
}

bool AcFlow::solve(std::span<const Complex> injections) {
  if (solved_ && iterate(injections)) return true;
  start_flat();
  return solved_ = iterate(injections);
}

LineFlow AcFlow::flow(int line) const {
  const Branch& branch = branches_[line];
  const Complex from = voltages_[network_.lines[line].from];
  const Complex to = voltages_[network_.lines[line].to];
  return {times(from, std::conj(times(branch.from_from, from) + times(branch.from_to, to))),
          times(to, std::conj(times(branch.to_from, from) + times(branch.to_to, to)))};
}

}  // namespace firmgrid
