#include "solve/benders/master.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace firmgrid {
namespace {

/// More groups mean fewer, but larger, programs for each minimisation.
constexpr int most_groups = 32;
constexpr int idle_solves_kept = 10;
/// A row violated by less is not worth adding: the days are solved no closer.
constexpr double tolerance = 2e-7;

}  // namespace

// Columns: the sizes, the threshold of the tail, then one for each group. A group's column is its
// weighted cost times the number of groups, so that it is about as large as one day's cost.
Master::Master(const FirstStage& first_stage, const Risk& risk, std::vector<CostTerm> terms,
               const std::vector<std::vector<int>>& sums, int seed)
    : first_stage_(first_stage),
      risk_(risk.has_tail() ? risk : Risk()),
      terms_(std::move(terms)),
      groups_(std::min(count(terms_), most_groups)),
      threshold_column_(first_stage.sizes()),
      solver_(lp::Workload::many_small, seed) {
  lp::Program program;
  first_stage.write(program, 1);
  program.integer_columns.clear();
  const double reach = risk_.has_tail() ? infinity : 0;
  program.add_column(risk_.tail_weight, -reach, reach);
  for (int group = 0; group < groups_; ++group) {
    program.add_column(1.0 / groups_, -infinity, infinity);
  }
  first_sum_row_ = program.rows();
  for (const std::vector<int>& sizes : sums) {
    for (const int size : sizes) program.add_entry(size, 1);
    program.end_row(-infinity, infinity);
  }
  fixed_rows_ = program.rows();
  // A size a hair below zero would earn the steep slope that lost load gives a cut.
  solver_.set_feasibility_tolerance(1e-9);
  solver_.load(program);
}

std::span<const CostTerm> Master::terms_in(int group) const {
  const std::size_t first = group * terms_.size() / groups_;
  return std::span(terms_).subspan(first, (group + 1) * terms_.size() / groups_ - first);
}

/// Its slopes are on the sizes and then on the threshold t. A term with cost c adds
/// (1 - w) c + w (c - t)+ / share, on the side of the kink where `threshold` puts it.
Cut Master::group_cut(int group, const Sizes& point, double threshold) const {
  Cut sum{.slopes = std::vector<double>(point.size() + 1)};
  std::vector<const Cut*> cuts;
  for (const CostTerm& term : terms_in(group)) {
    cuts.clear();
    double cost = 0;
    for (const CutPool& pool : term.pools) {
      const CutPool::Highest highest = pool.highest(point);
      cuts.push_back(highest.cut);
      cost += highest.value;
    }
    const double weight = groups_ * term.weight;
    const double in_tail = cost > threshold ? risk_.tail_weight / risk_.tail_share : 0;
    for (const Cut* cut : cuts) sum.add(weight * (1 - risk_.tail_weight + in_tail), *cut);
    sum.slopes.back() -= weight * in_tail;
  }
  return sum;
}

double Master::model_at(const Sizes& point) const {
  std::vector<double> costs;
  std::vector<double> weights;
  for (const CostTerm& term : terms_) {
    if (term.shortfall != nullptr && term.shortfall->highest(point).value > tolerance)
      return infinity;
    double& cost = costs.emplace_back();
    for (const CutPool& pool : term.pools) cost += pool.highest(point).value;
    weights.push_back(term.weight);
  }
  return first_stage_.cost(point) + risk_.of(costs, weights);
}

/// cut <= the group's column, or cut <= 0 for `none`.
void Master::write_row(lp::Program& rows, const Cut& cut, int group) const {
  for (int i = 0; i < count(cut.slopes); ++i) {
    rows.add_entry(i, cut.slopes[i] * (i < threshold_column_ ? first_stage_.column_unit(i) : 1));
  }
  if (group != none) rows.add_entry(threshold_column_ + 1 + group, -1);
  rows.end_row(-infinity, -cut.constant);
}

void Master::add(const lp::Program& rows) {
  solver_.extend(rows);
  idle_.resize(idle_.size() + rows.rows());
}

void Master::add_rows_at(const Sizes& point) {
  lp::Program rows;
  for (int group = 0; group < groups_; ++group) {
    write_row(rows, group_cut(group, point, infinity), group);
    // With both sides of the kink, the threshold cannot run off.
    if (risk_.has_tail()) write_row(rows, group_cut(group, point, -infinity), group);
  }
  add(rows);
}

Master::Shortfall Master::separate(const Sizes& point, std::span<const double> columns,
                                   lp::Program& rows) const {
  Shortfall shortfall;
  Sizes with_threshold = point;
  with_threshold.push_back(columns[threshold_column_]);
  for (int group = 0; group < groups_; ++group) {
    const Cut cut = group_cut(group, point, with_threshold.back());
    const double value = cut.at(with_threshold);
    const double below = value - columns[threshold_column_ + 1 + group];
    shortfall.cost += below / groups_;
    if (below > tolerance + 1e-11 * std::abs(value)) write_row(rows, cut, group);

    CutPool::Highest worst{.value = tolerance};
    for (const CostTerm& term : terms_in(group)) {
      if (term.shortfall == nullptr) continue;
      const CutPool::Highest highest = term.shortfall->highest(point);
      if (highest.value > worst.value) worst = highest;
    }
    if (worst.cut != nullptr) write_row(rows, *worst.cut, none);
    shortfall.rows |= worst.cut != nullptr;
  }
  return shortfall;
}

void Master::set_domain(const Box& domain) {
  for (int i = 0; i < count(domain.lower); ++i) {
    if (const int sum = i - first_stage_.sizes(); sum >= 0) {
      solver_.set_row_bounds(first_sum_row_ + sum, domain.lower[i], domain.upper[i]);
    } else {
      const double unit = first_stage_.column_unit(i);
      solver_.set_bounds(i, domain.lower[i] / unit, domain.upper[i] / unit);
    }
  }
}

Master::Estimate Master::minimise(const Box& domain, const Enough& enough) {
  set_domain(domain);
  Sizes previous;
  while (true) {
    const lp::Status status = solver_.solve();
    if (status == lp::Status::infeasible) return {.bound = infinity};
    if (status != lp::Status::optimal) return {};
    solver_.get_basis(basis_);
    for (int i = 0; i < count(idle_); ++i) {
      idle_[i] = basis_.rows[fixed_rows_ + i] == lp::Position::basic ? idle_[i] + 1 : 0;
    }
    const lp::Solution& solved = solver_.solution();
    Estimate estimate{.point = first_stage_.read(solved.columns), .bound = solved.objective};
    lp::Program rows;
    const Shortfall shortfall = separate(estimate.point, solved.columns, rows);
    estimate.model = estimate.bound + shortfall.cost;
    const bool stuck = std::exchange(previous, solved.columns) == solved.columns;
    if (rows.rows() == 0 || stuck || (!shortfall.rows && enough(estimate))) return estimate;
    add(rows);
  }
}

void Master::drop_idle_rows() {
  std::vector<int> dropped;
  for (int i = 0; i < count(idle_); ++i) {
    if (idle_[i] > idle_solves_kept) dropped.push_back(fixed_rows_ + i);
  }
  if (dropped.empty()) return;
  solver_.delete_rows(dropped);
  std::erase_if(idle_, [](int idle) { return idle > idle_solves_kept; });
}

}  // namespace firmgrid
