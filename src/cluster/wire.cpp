#include "cluster/wire.hpp"

namespace firmgrid {

auto members(Owner& v) { return std::tie(v.name, v.kind, v.bus); }
auto members(Build& v) { return std::tie(v.annual_cost, v.capex, v.min, v.max, v.unit); }
auto members(Size& v) { return std::tie(v.owner, v.dimension, v.terms, v.existing); }
auto members(Variable& v) { return std::tie(v.lower, v.upper, v.price, v.more_uppers); }
auto members(Constraint& v) {
  return std::tie(v.owner, v.step, v.entries, v.lower, v.upper, v.seldom_binds, v.links_steps);
}
auto members(FixedCost& v) { return std::tie(v.owner, v.step, v.amount, v.output, v.output_price); }
auto members(Quota& v) { return std::tie(v.name, v.weights, v.allowance); }
auto members(NetworkLimit& v) {
  return std::tie(v.kind, v.element, v.entries, v.bound, v.widening);
}
auto members(LinearNetwork& v) {
  return std::tie(v.buses, v.slack, v.reactive, v.states, v.outflows, v.laws, v.limits,
                  v.voltage_unit);
}
auto members(DayProgram& v) {
  return std::tie(v.steps, v.step_hours, v.scale, v.may_shed, v.owners, v.sizes, v.ties,
                  v.quantities, v.variables, v.curves, v.constraints, v.linked, v.fixed_costs,
                  v.withdrawals, v.quotas, v.network, v.limit_bounds);
}

void write_program(WireOut& out, const DayProgram& program) { out(program); }
void read_program(WireIn& in, DayProgram& program) { in(program); }

}  // namespace firmgrid
