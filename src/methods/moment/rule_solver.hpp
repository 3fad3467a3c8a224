#pragma once

#include "cluster/workers.hpp"
#include "methods/moment/rule_program.hpp"

namespace firmgrid {

/// One day's best rules at given sizes.
struct DayAnswer {
  bool interrupted = false;
  double cost = infinity;  ///< Infinite if no rules keep every row.
  DayRules rules;          ///< Then these are the ones that come closest.
  Cut cut;                 ///< On the cost or, if that is infinite, on the shortfall.
  std::vector<double> centre;
};

/// Solves one day's counterpart at given sizes. It is interrupted once the work is used up.
DayAnswer solve_rules(const RuleModel& model, RuleDay& day, const Parameters& parameters,
                      bool keeps_basis, const CounterpartOptions& options, double gap,
                      const std::function<bool()>& stop, Work& work);

}  // namespace firmgrid
