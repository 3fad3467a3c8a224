#include "input/networks/pandapower_dispatch.hpp"

#include "case/cost_curve.hpp"

namespace firmgrid::pandapower {
namespace {

/// From limits and costs in the power drawn to those in the power given.
void turn_round(Generator& load) {
  load.min_output = -std::exchange(load.capacity, -load.min_output);
  load.min_reactive = -std::exchange(load.max_reactive, -load.min_reactive);
  load.marginal_cost.constant *= -1;
  std::ranges::reverse(load.cost_curve);
  for (CurvePoint& point : load.cost_curve) point.power *= -1;
}

}  // namespace

Dispatch::Dispatch(const Tables& tables, const NetworkFileOptions& options, Omissions& omissions)
    : options_(options), units_(options.units_per_mw), omissions_(omissions) {
  if (!options.use_generators) return;
  for (const char* table : {"poly_cost", "pwl_cost"}) {
    for (const Element& cost : tables[table]) {
      const std::string unit = cost.text("et") + " " + cost.reference("element");
      const bool reactive_only = cost.text("power_type") == "q";
      if (reactive_only || cost.is_set("cq0_eur") || cost.is_set("cq1_eur_per_mvar") ||
          cost.is_set("cq2_eur_per_mvar2"))
        reactive_costs_.insert(unit);
      if (!reactive_only && !costs_.emplace(unit, &cost).second)
        fail(cost.origin, "this is a second cost of {}", unit);
    }
  }
}

void Dispatch::omit(const Element& unit, const std::string& cause) {
  omissions_.add({unit.file()}, cause, unit.name());
}

Generator Dispatch::generator(const Element& unit, int bus) {
  Generator generator{{unit.table + ":" + unit.index, bus, unit.origin}};
  read_limits(unit, generator);
  if (const auto cost = costs_.find(unit.name()); cost == costs_.end()) {
    omit(unit, unit.table == "load"
                   ? "without a cost, a controllable load may fall to its min_p_mw for free"
                   : "these have no poly_cost or pwl_cost, so they run for free");
  } else if (cost->second->table == "pwl_cost") {
    read_pieces(*cost->second, generator);
  } else {
    read_polynomial(unit, *cost->second, generator);
  }
  if (reactive_costs_.contains(unit.name())) omit(unit, "costs of reactive power are not modelled");
  if (unit.table == "load") turn_round(generator);
  return generator;
}

void Dispatch::read_limits(const Element& unit, Generator& generator) {
  const auto limit = [&](const char* column, double otherwise) {
    return unit.number(column).value_or(otherwise) * units_;
  };
  generator.capacity = limit("max_p_mw", infinity);
  generator.min_output = limit("min_p_mw", -infinity);
  generator.max_reactive = limit("max_q_mvar", infinity);
  generator.min_reactive = limit("min_q_mvar", -infinity);
  if (unit.table == "gen" && unit.number("controllable") == 0) {
    generator.min_output = generator.capacity = unit["p_mw"] * units_;
    if (unit.number("scaling").value_or(1) != 1)
      omit(unit, "as in pandapower's optimal flow, a gen that is not controllable has no scaling");
    if (options_.has_reactive_power())
      omit(unit, "a gen that is not controllable keeps its p_mw, but does not hold its vm_pu");
  } else if (!unit.number("min_p_mw") && unit.table != "ext_grid") {
    // pandapower would let a plant draw power without limit, and be paid its own cost for that.
    generator.min_output = std::min({0.0, limit("p_mw", 0), generator.capacity});
    omit(unit, "without min_p_mw, the least power is taken as 0, or as p_mw if that is lower");
  }
  if (generator.min_output > generator.capacity || generator.min_reactive > generator.max_reactive)
    fail(unit.origin, "a lower limit of its power is above the upper");
}

void Dispatch::read_polynomial(const Element& unit, const Element& cost, Generator& generator) {
  generator.fixed_cost = cost.number("cp0_eur").value_or(0);
  generator.marginal_cost.constant = cost.number("cp1_eur_per_mw").value_or(0) / units_;
  generator.quadratic_cost = cost.number("cp2_eur_per_mw2").value_or(0) / (units_ * units_);
  if (generator.quadratic_cost < 0)
    fail(cost.origin, "the cost is concave: its square term is negative");
  if (unit.table == "load" && (generator.fixed_cost != 0 || generator.quadratic_cost != 0)) {
    omit(unit,
         "a controllable load's cp0_eur and cp2_eur_per_mw2 count as written, though pandapower "
         "reverses their signs");
  }
}

/// Each piece is [from MW, to MW, slope]. The first, drawn on, passes through zero.
void Dispatch::read_pieces(const Element& cost, Generator& generator) const {
  std::vector<CurvePoint>& curve = generator.cost_curve;
  for (const auto& [from, to, slope] : cost.triples("points")) {
    if (curve.empty()) curve.push_back({from * units_, from * slope});
    if (from * units_ != curve.back().power)
      fail(cost.origin, "a piece starts at {:g} MW, which is not where the last one ends", from);
    curve.push_back({to * units_, curve.back().cost_per_hour + (to - from) * slope});
  }
  check_convex(curve, cost.origin);
}

}  // namespace firmgrid::pandapower
