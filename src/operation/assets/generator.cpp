#include "operation/day_writer.hpp"

namespace firmgrid {
namespace {

int add_curve(const Generator& generator, DayWriter& day) {
  if (generator.quadratic_cost == 0 && generator.cost_curve.empty()) return none;
  std::vector<CurvePoint> points = generator.cost_curve;
  for (CurvePoint& point : points)
    point = {day.power(point.power), day.hourly(point.cost_per_hour)};
  const double unit = day.program.scale.power;
  day.program.curves.emplace_back(day.hourly(generator.quadratic_cost * unit * unit), points);
  return count(day.program.curves) - 1;
}

}  // namespace

void write_asset(const Generator& generator, DayWriter& day) {
  day.begin(generator, AssetKind::generator);
  const int steps = day.program.steps;
  const Affine capacity =
      day.power(generator.capacity) + day.built(day.add_size(generator.capacity, generator.build));
  const QuantityId output = day.add({.role = Role::output,
                                     .active = 1,
                                     .curve = add_curve(generator, day),
                                     .emission_rate = generator.emission_rate,
                                     .nonrenewable = true},
                                    [&](int step) {
                                      return Variable{day.power(generator.min_output), capacity,
                                                      day.price(generator.marginal_cost, step)};
                                    });
  if (generator.min_load > 0) {
    day.program.machines.push_back({output, generator.min_load, day.power(generator.capacity),
                                    generator.build ? day.power(generator.build->unit) : 0});
  }
  day.add_reactive([&](int /*step*/) {
    const Affine swing = generator.reactive_ratio * capacity;
    return Variable{day.power(generator.min_reactive) - swing,
                    day.power(generator.max_reactive) + swing};
  });
  for (int step = 0; step < steps; ++step)
    day.add_fixed({.step = step, .amount = day.hourly(generator.fixed_cost)});

  const double share_a_step = generator.ramp * day.program.step_hours;
  if (share_a_step >= 1 || steps == 1) return;
  for (int step = 0; step < steps; ++step) {
    day.add(Constraint{.rule = "ramp",
                       .step = step,
                       .entries = {{day.program.variable(output, step), 1},
                                   {day.program.variable(output, (step + steps - 1) % steps), -1}},
                       .lower = -share_a_step * capacity,
                       .upper = share_a_step * capacity,
                       .seldom_binds = true});
  }
}

}  // namespace firmgrid
