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
/// Per unit. A solution below it is likely to be on the lower branch of the nose curve.
constexpr double least_operable_voltage = 0.5;

/// Without the checks for infinities that make the standard product slow.
Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

std::vector<double> with_tied_voltages(const Network& network, std::vector<double> held) {
  for (const Line& line : network.lines) {
    if (line.is_tie) held[line.to] = held[network.slack] / line.tap;
  }
  return held;
}

}  // namespace

// Each bus has two unknowns, its angle and its relative change in magnitude, and two equations, for
// active and reactive power. Where one is held, its equation says that it does not move.
AcFlow::AcFlow(const Network& network, std::vector<double> held)
    : network_(network),
      held_(with_tied_voltages(network, std::move(held))),
      starts_(network, held_) {
  for (const bool mark : network.references()) is_reference_.push_back(mark ? 1 : 0);
  write_admittances();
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
  start_at(starts_.stated().value_or(starts_.unloaded()));
  find_powers();
  write_jacobian();
  try {
    factors_.emplace(std::move(row_start), std::move(columns), jacobian_);
  } catch (const std::domain_error&) {
    factors_.reset();
  }
}

void AcFlow::write_admittances() {
  const std::vector<Complex> admittances = series_admittances(network_);
  std::vector<std::map<int, Complex>> rows(held_.size());
  for (int bus = 0; bus < count(rows); ++bus)
    rows[bus][bus] = {network_.buses[bus].shunt_active, network_.buses[bus].shunt_reactive};
  for (int i = 0; i < count(network_.lines); ++i) {
    const Line& line = network_.lines[i];
    const Complex series = admittances[i];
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

void AcFlow::start_at(const Voltages& start) {
  magnitudes_ = start.magnitudes;
  angles_ = start.radians;
}

void AcFlow::continue_from(const AcFlow& other) {
  start_at({other.magnitudes_, other.angles_});
  for (int bus = 0; bus < count(held_); ++bus) {
    if (held_[bus] > 0) magnitudes_[bus] = held_[bus];
  }
  solved_ = true;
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
      *active++ = is_reference_[bus] != 0 ? diagonal : by_angle.real();
      *active++ = is_reference_[bus] != 0 ? 0 : by_magnitude.real();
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
      step_[2 * bus] = is_reference_[bus] != 0 ? 0 : injections[bus].real() - powers_[bus].real();
      step_[2 * bus + 1] = held_[bus] > 0 ? 0 : injections[bus].imag() - powers_[bus].imag();
      balanced &=
          std::abs(step_[2 * bus]) <= tolerance && std::abs(step_[2 * bus + 1]) <= tolerance;
    }
    if (balanced) return true;
    write_jacobian();
    if (!factors_ || !factors_->refactor(jacobian_)) return false;
    factors_->solve(step_);
    for (int bus = 0; bus < count(held_); ++bus) {
      if (is_reference_[bus] == 0) angles_[bus] += step_[2 * bus];
      if (held_[bus] == 0) magnitudes_[bus] *= 1 + step_[2 * bus + 1];
      if (!(magnitudes_[bus] > 0.05 && magnitudes_[bus] < 5)) return false;  // It has run away.
    }
  }
  return false;
}

/// Whether no voltage has collapsed, and no line is past its greatest transfer, at a right angle.
bool AcFlow::is_operable() const {
  return std::ranges::min(magnitudes_) > least_operable_voltage &&
         std::ranges::all_of(network_.lines, [&](const Line& line) {
           const double across = angles_[line.from] - angles_[line.to] - line.shift_radians;
           return line.is_tie || std::cos(across) > 0;
         });
}

bool AcFlow::solve(std::span<const Complex> injections) {
  if (solved_ && iterate(injections)) return true;
  std::optional<Voltages> inoperable;
  const auto solves_from = [&](const Voltages& start) {
    start_at(start);
    if (!iterate(injections)) return false;
    if (is_operable()) return true;
    if (!inoperable) inoperable = start;
    return false;
  };
  const std::optional<Voltages>& stated = starts_.stated();
  solved_ = (stated && solves_from(*stated)) || solves_from(starts_.unloaded()) ||
            solves_from(starts_.loaded(injections));
  if (solved_ || !inoperable) return solved_;
  start_at(*inoperable);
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
