#include "solve/problem.hpp"

#include <algorithm>
#include <cmath>

namespace firmgrid {
namespace {

/// A day costs about as many units as it has hours. Against less than this, a gap is absolute.
constexpr double least_objective = 1e-3;

}  // namespace

double Bounds::gap() const {
  if (std::isinf(lower) || std::isinf(upper)) return infinity;
  return std::max(0.0, upper - lower) / std::max(std::abs(upper), least_objective);
}

double allowance(double objective, double gap) {
  return gap * std::max(std::abs(objective), least_objective);
}

double Measure::excess(const Decisions& point, double risk) const {
  if (!is_limited()) return 0;
  const double over = risk + margin.at(point) - limit;
  return over > tolerance() ? over : 0;
}

double Problem::objective(const Decisions& point, double days_risk) const {
  if (std::isinf(days_risk)) return days_risk;
  return first_stage.cost(point) + measure.weight * (days_risk + measure.margin.at(point));
}

double Problem::cost_allowance(double objective, double gap) const {
  const double by_gap = allowance(measure.weight > 0 ? objective : program.steps, gap);
  return measure.is_limited() ? std::min(by_gap, measure.tolerance()) : by_gap;
}

int write_measure(lp::Program& program, const FirstStage& first_stage, const Measure& measure,
                  lp::Expression risk, double weight) {
  risk.constant += measure.margin.constant;
  for (int i = 0; i < count(measure.margin.slopes); ++i)
    risk.entries.push_back({i, measure.margin.slopes[i] * first_stage.column_unit(i)});
  program.offset += weight * measure.weight * risk.constant;
  for (const lp::Entry& entry : risk.entries)
    program.cost[entry.column] += weight * measure.weight * entry.value;
  if (!measure.is_limited()) return none;
  program.add_row(std::move(risk.entries), -infinity, measure.limit - risk.constant);
  return program.rows() - 1;
}

}  // namespace firmgrid
