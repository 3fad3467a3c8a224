#include "grid/ac_start.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <stdexcept>

#include "grid/sparse_lu.hpp"

namespace firmgrid {
namespace {

/// Of the mean impedance: what stands in for a line without any.
constexpr double least_impedance = 1e-6;

}  // namespace

std::vector<Complex> series_admittances(const Network& network) {
  double mean = 0;
  for (const Line& line : network.lines) mean += std::hypot(line.r, line.x) / count(network.lines);
  const double least = least_impedance * (mean > 0 ? mean : 1e-3);
  std::vector<Complex> admittances;
  admittances.reserve(network.lines.size());
  for (const Line& line : network.lines) {
    const bool ideal = line.r == 0 && line.x == 0;
    admittances.push_back(line.is_tie ? 0 : 1.0 / Complex(line.r, ideal ? least : line.x));
  }
  return admittances;
}

AcStarts::AcStarts(const Network& network, const std::vector<double>& held)
    : network_(network), held_(held), references_(network.references()), unloaded_{held} {
  std::ranges::replace(unloaded_.magnitudes, 0.0, held[network.slack]);
  follow_shifts();
  // Around a loop the shifts need not cancel. Left on the one line that closes it, the remainder
  // would drive a current without bound, so it is shared out by impedance.
  const std::vector<double> strains = loop_shifts();
  if (std::ranges::any_of(strains, [](double strain) { return std::abs(strain) > 1e-9; }))
    relax(unloaded_.radians, references_, strains, std::vector<double>(held.size()));
  read_stated();
}

/// Along a spanning tree, since transformers can shift the phase by half a turn.
void AcStarts::follow_shifts() {
  std::vector<double>& angles = unloaded_.radians;
  angles.assign(held_.size(), infinity);
  angles[network_.slack] = 0;
  std::vector<int> reached{network_.slack};
  std::vector<std::vector<std::pair<int, double>>> neighbours(held_.size());
  for (const Line& line : network_.lines) {
    if (line.is_tie) {
      angles[line.to] = -line.shift_radians;
      reached.push_back(line.to);
    }
    neighbours[line.from].emplace_back(line.to, -line.shift_radians);
    neighbours[line.to].emplace_back(line.from, line.shift_radians);
  }
  for (int i = 0; i < count(reached); ++i) {
    for (const auto& [bus, shift] : neighbours[reached[i]]) {
      if (std::isfinite(angles[bus])) continue;
      angles[bus] = angles[reached[i]] + shift;
      reached.push_back(bus);
    }
  }
}

void AcStarts::read_stated() {
  const double zero = network_.buses[network_.slack].stated_radians;
  Voltages stated = unloaded_;
  bool flat = true;
  for (int i = 0; i < count(held_); ++i) {
    const Bus& bus = network_.buses[i];
    if (bus.stated_magnitude <= 0) return;
    if (held_[i] == 0) stated.magnitudes[i] = bus.stated_magnitude;
    if (references_[i]) continue;
    stated.radians[i] = bus.stated_radians - zero;
    flat &= bus.stated_radians == zero || bus.stated_radians == 0;
  }
  if (!flat) stated_ = std::move(stated);
}

/// By line, the angle across its impedance without load.
std::vector<double> AcStarts::loop_shifts() const {
  std::vector<double> strains;
  strains.reserve(network_.lines.size());
  for (const Line& line : network_.lines) {
    const double across = unloaded_.radians[line.from] - unloaded_.radians[line.to];
    strains.push_back(std::remainder(across - line.shift_radians, 2 * std::numbers::pi));
  }
  return strains;
}

/// Moves the potentials that are not fixed by d, so that the flows |y| (strain + d_from - d_to)
/// carry away each bus's source.
void AcStarts::relax(std::vector<double>& potentials, const std::vector<bool>& fixed,
                     const std::vector<double>& strains, std::vector<double> sources) const {
  const std::vector<Complex> admittances = series_admittances(network_);
  std::vector<std::map<int, double>> laplacian(held_.size());
  for (int i = 0; i < count(network_.lines); ++i) {
    const Line& line = network_.lines[i];
    const double weight = std::abs(admittances[i]);
    sources[line.from] -= weight * strains[i];
    sources[line.to] += weight * strains[i];
    for (const auto& [bus, other] : {std::pair(line.from, line.to), {line.to, line.from}}) {
      laplacian[bus][bus] += weight;
      laplacian[bus][other] -= weight;
    }
  }
  std::vector<std::vector<lp::Entry>> rows(held_.size());
  for (int bus = 0; bus < count(rows); ++bus) {
    if (fixed[bus]) {
      rows[bus] = {{bus, 1}};
      sources[bus] = 0;
      continue;
    }
    for (const auto& [other, weight] : laplacian[bus]) rows[bus].push_back({other, weight});
  }
  try {
    SparseLu(rows).solve(sources);
  } catch (const std::domain_error&) {
    return;  // The potentials as they are still make a start.
  }
  for (int bus = 0; bus < count(rows); ++bus) potentials[bus] += sources[bus];
}

Voltages AcStarts::loaded(std::span<const Complex> injections) const {
  // Generation above the load is there for the losses, and would otherwise all flow to the slack.
  double surplus = 0;
  double load = 0;
  for (const Complex power : injections) {
    surplus += power.real();
    load += std::max(0.0, -power.real());
  }
  const double loss_share = load > 0 ? std::clamp(surplus / load, 0.0, 0.1) : 0;
  std::vector<double> sources;
  std::vector<bool> fixed;
  for (int bus = 0; bus < count(held_); ++bus) {
    const double active = injections[bus].real();
    sources.push_back(active < 0 ? active * (1 + loss_share) : active);
    fixed.push_back(held_[bus] > 0);
  }
  Voltages start = unloaded_;
  relax(start.radians, references_, loop_shifts(), std::move(sources));
  std::vector<double> drops;
  drops.reserve(network_.lines.size());
  for (const Line& line : network_.lines)
    drops.push_back(start.magnitudes[line.from] / line.tap - start.magnitudes[line.to]);
  relax(start.magnitudes, fixed, drops, std::vector<double>(held_.size()));
  for (int bus = 0; bus < count(held_); ++bus) {
    if (!fixed[bus]) start.magnitudes[bus] = std::clamp(start.magnitudes[bus], 0.5, 2.0);
  }
  return start;
}

}  // namespace firmgrid
