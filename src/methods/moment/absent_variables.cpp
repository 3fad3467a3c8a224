#include "methods/moment/absent_variables.hpp"

#include <algorithm>

namespace firmgrid {
namespace {

/// The least mass of a measure on the deviations whose first moments are the terms of this sign.
double least_mass(const RuleModel& model, const DayRules& day, const RuleWorth& worth,
                  double sign) {
  std::vector<double> by_step(model.program.steps);
  double mass = 0;
  for (const lp::Entry& term : worth.terms) {
    const double moment = std::max(0.0, sign * term.value);
    double& sum = by_step[day.deviations[term.column].step];
    sum += moment;
    mass = std::max({mass, moment, sum / model.budget});
  }
  return mass;
}

}  // namespace

// The worth is the difference of two measures. The rule is at least its lower bound under the
// first, and at most its upper bound under the second.
Cut least_worth(const RuleModel& model, const DayRules& day, int variable, const RuleWorth& worth) {
  const Variable& bounds = model.program.variables[variable];
  const double gain = std::max(least_mass(model, day, worth, -1),
                               least_mass(model, day, worth, 1) - worth.constant);
  const Sizes nothing(model.program.parameters.size());
  Cut cut{.slopes = nothing};
  const auto add_bound = [&](double mass, const Affine& bound) {
    cut.constant += mass * bound.at(nothing, day.day.inputs);
    bound.add_slopes(mass, day.day.inputs, cut.slopes);
  };
  add_bound(worth.constant + gain, bounds.lower);
  add_bound(-gain, bounds.upper);
  for (const lp::Entry& term : worth.terms) {
    const lp::Expression change = change_in(term.value > 0 ? bounds.lower : bounds.upper,
                                            day.day.inputs, day.deviations[term.column]);
    cut.constant += term.value * change.constant;
    for (const lp::Entry& entry : change.entries)
      cut.slopes[entry.column] += term.value * entry.value;
  }
  return cut;
}

}  // namespace firmgrid
