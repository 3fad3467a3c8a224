#include "solve/benders/master.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

constexpr int idle_solves_kept = 10;

/// A tail needs each day's cost as one term. Otherwise each part of a day is a term of its own.
std::vector<CostTerm> terms_of(const Sample& sample, const Subproblems& subproblems) {
  std::vector<CostTerm> terms;
  const Problem& problem = subproblems.problem();
  std::shared_ptr<const ParameterMap> map;
  for (int i = 0; i < count(sample.days); ++i) {
    ParameterMap own = problem.first_stage.map_for(problem.days[sample.days[i]]);
    if (!map || *map != own) map = std::make_shared<ParameterMap>(std::move(own));
    const DayCuts& cuts = subproblems.cuts(sample.days[i]);
    const std::span<const CutPool> parts = cuts.parts;
    const std::size_t length = problem.risk.has_tail() ? parts.size() : 1;
    for (std::size_t first = 0; first < parts.size(); first += length) {
      terms.push_back({parts.subspan(first, length), first == 0 ? &cuts.shortfall : nullptr,
                       sample.weights[i], map});
    }
  }
  return terms;
}

}  // namespace

Master::Master(const Subproblems& subproblems, const Sample& sample,
               const std::vector<std::vector<int>>& sums, int seed)
    : first_stage_(subproblems.problem().first_stage), solver_(lp::Workload::many_small, seed) {
  lp::Program program;
  first_stage_.write(program, 1);
  program.integer_columns.clear();
  models_.emplace_back(subproblems.problem(), first_stage_, terms_of(sample, subproblems), program);
  for (int i = 0; i < count(subproblems.side_constraints()); ++i) {
    const Subproblems& side = subproblems.side_constraints()[i];
    models_.emplace_back(side.problem(), first_stage_, terms_of(sample.side_constraints[i], side),
                         program);
  }
  first_sum_row_ = program.rows();
  for (const std::vector<int>& sizes : sums) {
    // In counts, unless the family's columns are not.
    const double unit = first_stage_.counts_units(sizes[0]) ? first_stage_.units[sizes[0]] : 1;
    sum_scales_.push_back(first_stage_.units[sizes[0]] / unit);
    for (const int size : sizes) program.add_entry(size, first_stage_.column_unit(size) / unit);
    program.end_row(-infinity, infinity);
  }
  fixed_rows_ = program.rows();
  // A size a hair below zero would earn the steep slope that lost load gives a cut.
  solver_.set_feasibility_tolerance(1e-9);
  solver_.load(program);
}

double Master::model_at(const Decisions& point) const {
  double sum = first_stage_.cost(point);
  for (const CostModel& model : models_) sum += model.objective_at(point);
  return sum;
}

double Master::merit(const Pass& pass) const {
  double sum = pass.objective;
  for (int i = 0; i < count(models_); ++i) {
    if (models_[i].limit_dual() > 0) sum += 2 * models_[i].limit_dual() * pass.excesses[i];
  }
  return sum;
}

void Master::add(const lp::Program& rows) {
  solver_.extend(rows);
  idle_.resize(idle_.size() + rows.rows());
}

void Master::add_rows_at(const Decisions& point) {
  lp::Program rows;
  for (CostModel& model : models_) model.write_rows_at(point, rows);
  add(rows);
}

bool Master::draw_in_limits(double spare) {
  bool moved = false;
  for (CostModel& model : models_) moved |= model.draw_in_limit(solver_, spare);
  return moved;
}

void Master::set_domain(const Box& domain) {
  for (int i = 0; i < count(domain.lower); ++i) {
    if (const int sum = i - first_stage_.decisions(); sum >= 0) {
      solver_.set_row_bounds(first_sum_row_ + sum, sum_scales_[sum] * domain.lower[i],
                             sum_scales_[sum] * domain.upper[i]);
    } else {
      const double unit = first_stage_.column_unit(i);
      solver_.set_bounds(i, domain.lower[i] / unit, domain.upper[i] / unit);
    }
  }
}

Master::Estimate Master::minimise(const Box& domain, const Enough& enough, double spare) {
  set_domain(domain);
  draw_in_limits(spare);
  Decisions previous;
  while (true) {
    const lp::Status status = solver_.solve();
    if (status == lp::Status::infeasible && draw_in_limits(0)) continue;
    if (status == lp::Status::infeasible) return {.bound = infinity};
    if (status != lp::Status::optimal) return {};
    solver_.get_basis(basis_);
    for (int i = 0; i < count(idle_); ++i) {
      idle_[i] = basis_.rows[fixed_rows_ + i] == lp::Position::basic ? idle_[i] + 1 : 0;
    }
    const lp::Solution& solved = solver_.solution();
    Estimate estimate{.point = first_stage_.read(solved.columns), .bound = solved.objective};
    lp::Program rows;
    bool feasible = true;
    estimate.model = estimate.bound;
    for (CostModel& model : models_) {
      const CostModel::Shortfall shortfall = model.separate(estimate.point, solved.columns, rows);
      estimate.model += shortfall.objective;
      feasible &= !shortfall.infeasible;
      model.read_limit_dual(solved);
    }
    const bool stuck = std::exchange(previous, solved.columns) == solved.columns;
    if (rows.rows() == 0 || stuck || (feasible && enough(estimate))) return estimate;
    add(rows);
  }
}

std::vector<double> Master::link_values() const {
  std::vector<double> values(first_stage_.decisions());
  const std::vector<double>& duals = solver_.solution().duals;
  for (int i = 0; i < count(values); ++i) {
    if (!first_stage_.is_link(i)) continue;
    for (const auto& [row, slope] : solver_.entries_of(i)) {
      if (row >= fixed_rows_ && row < count(duals) && slope < 0) values[i] += duals[row] * slope;
    }
  }
  return values;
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
