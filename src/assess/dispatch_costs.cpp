#include "assess/dispatch_costs.hpp"

#include <cmath>

#include "assess/diagnosis.hpp"
#include "operation/scale.hpp"

namespace firmgrid {

std::vector<double> dispatch_costs(const DayProgram& program, std::span<const double> sizes,
                                   std::span<const double> inputs, std::span<const double> values) {
  const auto counted = [&](double price, double amount) {
    return price > prohibitive_ratio * program.step_hours && std::abs(amount) < noticeable ? 0
                                                                                           : amount;
  };
  std::vector<double> costs;
  costs.reserve(program.variables.size());
  for (int j = 0; j < count(program.variables); ++j) {
    const double price =
        program.variables[j].price.at(sizes, inputs) - program.quantity_of(j).steering;
    costs.push_back(program.cost(j, price, counted(price, values[j])));
  }
  for (const FixedCost& fixed : program.fixed_costs) {
    if (fixed.output == none) continue;
    const double output = values[fixed.output];
    const double available = program.variables[fixed.output].upper.at(sizes, inputs);
    const double price = available > 0 ? fixed.amount.at(sizes, inputs) / available : 0;
    costs[fixed.output] =
        fixed.output_price.at(sizes, inputs) * output + price * counted(price, available - output);
  }
  return costs;
}

}  // namespace firmgrid
