#include "solve/benders/counts.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace firmgrid {

Counts::Counts(const FirstStage& first_stage, const DayProgram& program)
    : first_stage_(first_stage) {
  std::map<std::tuple<AssetKind, Dimension, double, double>, std::vector<int>> families;
  for (int i = 0; i < count(program.sizes); ++i) {
    const Size& size = program.sizes[i];
    if (first_stage.units[i] == 0) continue;
    families[{program.owners[size.owner].kind, size.dimension, size.terms.unit,
              size.terms.annual_cost}]
        .push_back(i);
  }
  for (const auto& [key, sizes] : families) add_halves(sizes, 0);
}

// Buses are commonly numbered along their feeder, so a half is mostly a neighbourhood.
void Counts::add_halves(std::span<const int> sizes, int depth) {
  const bool single = sizes.size() == 1;
  counts_.push_back({{sizes.begin(), sizes.end()},
                     depth,
                     single ? sizes[0] : first_stage_.decisions() + count(sums_)});
  if (single) return;
  sums_.push_back(counts_.back().sizes);
  add_halves(sizes.first(sizes.size() / 2), depth + 1);
  add_halves(sizes.subspan(sizes.size() / 2), depth + 1);
}

Box Counts::whole_domain() const {
  Box domain = first_stage_.range;
  domain.lower.resize(domain.lower.size() + sums_.size(), -infinity);
  domain.upper.resize(domain.lower.size(), infinity);
  return domain;
}

double Counts::value(const Count& count, const Decisions& point) const {
  double sum = 0;
  for (const int size : count.sizes) sum += point[size] / first_stage_.units[size];
  return sum;
}

std::optional<std::pair<Box, Box>> Counts::split(const Box& domain, const Decisions& point) const {
  const Count* chosen = nullptr;
  std::tuple<bool, int, double> best;
  for (const Count& count : counts_) {
    const double fraction = std::abs(std::remainder(value(count, point), 1));
    const int size = count.sizes[0];
    if (count.sizes.size() == 1 ? first_stage_.is_whole(size, point[size])
                                : fraction < 1e-4 + 1e-14 * value(count, point))
      continue;
    const std::tuple merit(fraction > 0.01, -count.depth,
                           fraction * first_stage_.units[size] * first_stage_.costs[size]);
    if (chosen != nullptr && merit <= best) continue;
    chosen = &count;
    best = merit;
  }
  if (chosen == nullptr) return std::nullopt;
  const double number = value(*chosen, point);
  const double unit = chosen->sizes.size() == 1 ? first_stage_.units[chosen->entry] : 1;
  Box below = domain;
  Box above = domain;
  below.upper[chosen->entry] = unit * std::floor(number);
  above.lower[chosen->entry] = unit * std::ceil(number);
  // Too little costs far more than too much, so "nearer" leans upward.
  return number - std::floor(number) < 0.25 ? std::pair(below, above) : std::pair(above, below);
}

/// Shares `total` out between the two halves, so that each gets the floor or ceiling of its own.
void Counts::round_to(const Count& count, double total, const Decisions& point,
                      Decisions& whole) const {
  if (count.sizes.size() == 1) {
    whole[count.entry] = total * first_stage_.units[count.entry];
    return;
  }
  const Count& first = *(&count + 1);
  const Count& second = *(&first + 2 * first.sizes.size() - 1);
  const double own = value(first, point);
  const double share = std::round(own + (total - value(count, point)) / 2);
  round_to(first, share, point, whole);
  round_to(second, total - share, point, whole);
}

Decisions Counts::rounded(const Decisions& point) const {
  Decisions whole = point;
  for (const Count& count : counts_) {
    if (count.depth == 0) round_to(count, std::floor(value(count, point) + 0.75), point, whole);
  }
  first_stage_.follow_ties(whole);
  return whole;
}

}  // namespace firmgrid
