#include "methods/moment/rules.hpp"

#include <algorithm>

namespace firmgrid {

lp::Expression change_in(const Affine& figure, const Inputs& inputs, const Deviation& deviation) {
  lp::Expression change;
  for (const Affine::Term& term : figure.terms()) {
    if (term.input != deviation.input && term.second_input != deviation.input) continue;
    const double amount = term.factor(inputs) * deviation.change / inputs[deviation.input];
    if (term.parameter == none) {
      change.constant += amount;
    } else {
      change.entries.push_back({term.parameter, amount});
    }
  }
  return change;
}

double DayRules::worst_excess(const RuleModel& model, const RuleRow& row,
                              const Sizes& sizes) const {
  const Affine bound =
      row.switch_index == none ? row.bound : row.bound + switches[row.switch_index] * row.switched;
  double nominal = -bound.at(sizes, day.inputs);
  std::vector<double> gains(deviations.size());
  for (const lp::Entry& entry : row.entries) {
    nominal += entry.value * rules[entry.column].constant;
    for (const lp::Entry& term : rules[entry.column].terms)
      gains[term.column] += entry.value * term.value;
  }
  for (int k = 0; k < count(deviations); ++k) {
    if (deviations[k].step != row.step) continue;
    const lp::Expression change = change_in(bound, day.inputs, deviations[k]);
    gains[k] -= change.constant;
    for (const lp::Entry& entry : change.entries) gains[k] -= entry.value * sizes[entry.column];
  }
  const auto worst = [&](double sign) {
    double sum = sign * nominal;
    std::vector<double> of_step;
    for (int k = 0; k < count(gains); ++k) {
      if (sign * gains[k] > 0) of_step.push_back(sign * gains[k]);
      if (k + 1 < count(gains) && deviations[k + 1].step == deviations[k].step) continue;
      sum += worst_sum(of_step, model.budget);
      of_step.clear();
    }
    return sum;
  };
  return row.equation ? std::max(worst(1), worst(-1)) : worst(1);
}

}  // namespace firmgrid
