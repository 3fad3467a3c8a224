#include "solve/parameter_map.hpp"

#include <array>

namespace firmgrid {

ParameterMap ParameterMap::identity(int parameters) {
  ParameterMap map;
  for (int p = 0; p < parameters; ++p) map.add(std::array{lp::Entry{p, 1}});
  return map;
}

void ParameterMap::add(std::span<const lp::Entry> sum) {
  entries_.insert(entries_.end(), sum.begin(), sum.end());
  starts_.push_back(count(entries_));
}

Parameters ParameterMap::at(std::span<const double> decisions) const {
  Parameters values(parameters());
  for (int p = 0; p < parameters(); ++p) {
    for (const auto& [decision, weight] : sum_for(p)) values[p] += weight * decisions[decision];
  }
  return values;
}

void ParameterMap::pull_back(double weight, const Cut& cut, Cut& sum) const {
  sum.constant += weight * cut.constant;
  for (int p = 0; p < count(cut.slopes); ++p) {
    for (const auto& [decision, share] : sum_for(p))
      sum.slopes[decision] += weight * share * cut.slopes[p];
  }
}

void ParameterMap::pull_back(const Cut& cut, lp::Expression& sum) const {
  sum.constant += cut.constant;
  sum.entries.reserve(sum.entries.size() + cut.slopes.size());
  for (int p = 0; p < count(cut.slopes); ++p) add_to(sum, p, cut.slopes[p]);
}

void ParameterMap::add_to(lp::Expression& expression, int parameter, double factor) const {
  for (const auto& [decision, weight] : sum_for(parameter))
    expression.entries.push_back({decision, factor * weight});
}

lp::Expression ParameterMap::pull_back(const lp::Expression& expression) const {
  lp::Expression result{.constant = expression.constant};
  for (const auto& [parameter, factor] : expression.entries) add_to(result, parameter, factor);
  return result;
}

lp::Expression ParameterMap::pull_back(const Affine& figure, const Inputs& inputs) const {
  lp::Expression result{.constant = figure.constant()};
  for (const Affine::Term& term : figure.terms()) {
    const double factor = term.factor(inputs);
    if (term.parameter == none) {
      result.constant += factor;
    } else if (factor != 0) {
      add_to(result, term.parameter, factor);
    }
  }
  return result;
}

}  // namespace firmgrid
