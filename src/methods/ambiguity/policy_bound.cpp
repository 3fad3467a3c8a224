#include "methods/ambiguity/policy_bound.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace firmgrid {
namespace {

/// The bound holds after any number of them; more rounds only tighten it on quadratic costs.
constexpr int most_tangent_rounds = 12;

}  // namespace

// The first columns are each step's worst cost, whose sum is the objective.
PolicyBound::PolicyBound(const Ambiguity& ambiguity, const DayProgram& program, const Scenario& day,
                         const Probe& probe)
    : accuracy_(probe.accuracy), by_step_(program.steps) {
  for (int step = 0; step < program.steps; ++step) program_.add_column(1, -infinity, infinity);
  write_copies(ambiguity, program, day, probe);
  for (const Constraint& constraint : program.constraints) {
    if (!constraint.links_steps) continue;
    write_link(constraint, program.steps, constraint.lower.at(probe.sizes, day.inputs),
               constraint.upper.at(probe.sizes, day.inputs));
  }
  solver_.load(program_);
}

void PolicyBound::write_copies(const Ambiguity& ambiguity, const DayProgram& program,
                               const Scenario& day, const Probe& probe) {
  std::vector<std::set<std::vector<double>>> seen(program.steps);
  for (int k = 0; k < count(ambiguity.patterns()); ++k) {
    const Scenario moved = ambiguity.moved(day, ambiguity.patterns()[k]);
    for (int step = 0; step < program.steps; ++step) {
      std::vector<double> values;
      for (int i = step; i < count(moved.inputs); i += program.steps)
        values.push_back(moved.inputs[i]);
      if (!seen[step].insert(values).second) continue;
      by_step_[step].push_back(count(cases_));
      cases_.push_back({step, k});
      Copy& copy = copies_.emplace_back();
      copy.block = write_whole_step(program_, program, probe.sizes, moved.inputs, step);
      copy.discount = probe.radius_dual * ambiguity.distance(day, moved, step);
      copy.cost_row = program_.rows();
      std::vector<lp::Entry> row = copy.block.cost.entries;
      row.push_back({step, -1});
      program_.add_row(std::move(row), -infinity, copy.discount - copy.block.cost.constant);
    }
  }
}

/// Each step's share of the row stays in a range of its own, whatever the pattern, and the row
/// holds across those ranges. In an equation they shrink to points.
void PolicyBound::write_link(const Constraint& constraint, int steps, double lower, double upper) {
  std::map<int, std::vector<lp::Entry>> shares;
  for (const lp::Entry& entry : constraint.entries) {
    shares[entry.column % steps].push_back({entry.column / steps, entry.value});
  }
  using Side = std::pair<double, double>;
  const std::vector<Side> sides = lower == upper
                                      ? std::vector{Side(lower, upper)}
                                      : std::vector{Side(lower, infinity), Side(-infinity, upper)};
  for (const auto& [low, high] : sides) {
    if (std::isinf(low) && std::isinf(high)) continue;
    std::vector<lp::Entry> ends;
    for (const auto& [step, share] : shares) {
      ends.push_back({program_.add_column(0, -infinity, infinity), 1});
      for (const int c : by_step_[step]) {
        copies_[c].link_rows.push_back(program_.rows());
        for (const lp::Entry& entry : share) {
          const int column = copies_[c].block.columns[entry.column];
          if (column != none) program_.add_entry(column, entry.value);
        }
        program_.add_entry(ends.back().column, -1);
        program_.end_row(std::isinf(low) ? low : 0, std::isinf(high) ? high : 0);
      }
    }
    program_.add_row(std::move(ends), low, high);
  }
}

void PolicyBound::allow(const std::vector<bool>& allowed) {
  for (int c = 0; c < count(copies_); ++c) {
    Copy& copy = copies_[c];
    if (std::exchange(copy.allowed, allowed[c]) == allowed[c]) continue;
    const auto set = [&](int row) {
      solver_.set_row_bounds(row, copy.allowed ? program_.row_lower[row] : -infinity,
                             copy.allowed ? program_.row_upper[row] : infinity);
    };
    set(copy.cost_row);
    std::ranges::for_each(copy.link_rows, set);
  }
}

/// What the policy just solved truly costs, and the tangents that would bring the program nearer.
double PolicyBound::read_bound(lp::Program& tangents) {
  const lp::Solution& solved = solver_.solution();
  std::vector<double> worst(by_step_.size(), -infinity);
  for (int c = 0; c < count(copies_); ++c) {
    const Copy& copy = copies_[c];
    if (!copy.allowed) continue;
    Case& one = cases_[c];
    one.weight = -solved.duals[copy.cost_row];
    for (const int row : copy.link_rows) one.strain += std::abs(solved.duals[row]);
    const double cost = copy.block.true_cost(solved.columns) - copy.discount;
    worst[one.step] = std::max(worst[one.step], cost);
    if (cost <= solved.columns[one.step] + std::max(accuracy_ / count(worst), 1e-6)) continue;
    for (const Epigraph& epigraph : copy.block.epigraphs) {
      epigraph.add_tangent(tangents, solved.columns[epigraph.variable_column]);
    }
  }
  return std::accumulate(worst.begin(), worst.end(), 0.0);
}

double PolicyBound::solve(const std::vector<bool>& allowed) {
  allow(allowed);
  double bound = infinity;
  for (int round = 0; round < most_tangent_rounds; ++round) {
    for (Case& one : cases_) one.weight = one.strain = 0;
    if (solver_.solve() != lp::Status::optimal) break;
    lp::Program tangents;
    bound = std::min(bound, read_bound(tangents));
    if (tangents.rows() == 0) break;
    solver_.extend(tangents);
  }
  return bound;
}

}  // namespace firmgrid
