#include "input/networks/matpower_generators.hpp"

#include <cmath>

#include "case/cost_curve.hpp"
#include "input/networks/omissions.hpp"

namespace firmgrid::matpower {
namespace {

void read_cost(const Row& row, double units_per_mw, Generator& generator) {
  if (row[cost_count] < 0 || row[cost_count] > 1000 || std::fmod(row[cost_count], 1) != 0) {
    fail(row.origin, "n must be a count, not {:g}", row[cost_count]);
  }
  const int n = static_cast<int>(row[cost_count]);
  const auto parameter = [&](int i) { return row[{cost_count.number + 1 + i, "a cost term"}]; };
  if (row[cost_model] == 1) {
    for (int i = 0; i < n; ++i) {
      generator.cost_curve.push_back({parameter(2 * i) * units_per_mw, parameter(2 * i + 1)});
    }
    check_convex(generator.cost_curve, row.origin);
    return;
  }
  if (row[cost_model] != 2) fail(row.origin, "the cost model must be 1 or 2");
  const auto coefficient = [&](int degree) { return degree < n ? parameter(n - 1 - degree) : 0; };
  for (int degree = 3; degree < n; ++degree) {
    if (coefficient(degree) != 0) fail(row.origin, "a cost above degree 2 is not supported");
  }
  if (coefficient(2) < 0) fail(row.origin, "the cost is concave: its square term is negative");
  generator.fixed_cost = coefficient(0);
  generator.marginal_cost.constant = coefficient(1) / units_per_mw;
  generator.quadratic_cost = coefficient(2) / (units_per_mw * units_per_mw);
}

void read_limits(const Row& row, double units_per_mw, Generator& generator) {
  if (row.limit(pmin) > row.limit(pmax)) fail(row.origin, "Pmin is above Pmax");
  if (row.limit(qmin) > row.limit(qmax)) fail(row.origin, "Qmin is above Qmax");
  if (row.limit(pmin) == infinity || row.limit(pmax) == -infinity)
    fail(row.origin, "Pmin and Pmax leave no finite output");
  generator.capacity = row.limit(pmax) * units_per_mw;
  generator.min_output = row.limit(pmin) * units_per_mw;
  generator.min_reactive = row.limit(qmin) * units_per_mw;
  generator.max_reactive = row.limit(qmax) * units_per_mw;
}

void name_unmodelled(const Row& row, const std::string& name, const NetworkFileOptions& options,
                     Omissions& omissions) {
  const double range = row.limit(pmax) - row.limit(pmin);
  const auto binds = [&](const Column& ramp, double minutes) {
    return row.optional(ramp) > 0 && row.optional(ramp) * options.step_minutes / minutes < range;
  };
  if (binds(ramp_agc, 1) || binds(ramp_10, 10) || binds(ramp_30, 30))
    omissions.add(row.origin, "ramp rates (ramp_agc, ramp_10, ramp_30) are not kept", name);
  if (!options.has_reactive_power()) return;
  if (row.optional(pc1) != row.optional(pc2)) {
    omissions.add(row.origin, "capability curves (Pc1 to Qc2max) are not kept, only Qmin and Qmax",
                  name);
  }
  if (row.limit(pmin) < 0 && row.limit(pmax) == 0 && row.limit(qmin) != row.limit(qmax))
    omissions.add(row.origin, "dispatchable loads do not keep their power factor", name);
}

}  // namespace

std::vector<Generator> read_generators(const Tables& tables, const NetworkFileOptions& options,
                                       Warnings& warnings) {
  const std::vector<Row> units = tables.rows("gen");
  const std::vector<Row> costs = tables.rows_if_any("gencost");
  if (costs.empty() && !units.empty()) {
    warnings.push_back(
        located(units[0].origin, "the file has no gencost, so its generators run for free"));
  } else if (costs.size() == 2 * units.size() && !units.empty()) {
    warnings.push_back(
        located(costs[units.size()].origin, "costs of reactive power are not modelled"));
  } else if (costs.size() != units.size()) {
    fail(costs[0].origin, "gencost has {} rows for {} generators", costs.size(), units.size());
  }
  std::vector<Generator> generators;
  Omissions omissions;
  for (int i = 0; i < count(units); ++i) {
    const Row& row = units[i];
    Generator generator{{fmt::format("gen:{}", i + 1), tables.bus(row, gen_bus), row.origin}};
    if (row[gen_status] <= 0 || generator.bus == none) continue;
    read_limits(row, options.units_per_mw, generator);
    if (!costs.empty()) read_cost(costs[i], options.units_per_mw, generator);
    name_unmodelled(row, generator.name, options, omissions);
    generators.push_back(std::move(generator));
  }
  omissions.report(warnings);
  return generators;
}

}  // namespace firmgrid::matpower
