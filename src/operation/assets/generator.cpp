#include <algorithm>
#include <cmath>

#include "case/cost_curve.hpp"
#include "operation/assets/asset_type.hpp"
#include "operation/assets/capability.hpp"

namespace firmgrid {
namespace {

constexpr Range convex_only{0, infinity, false, true,
                            "zero or more, as a concave cost is not allowed"};

const KeysOf<Generator> generator_keys{
    "`[[generator]]`",
    "Plant that runs when it is told to. Its four costs add up.",
    {{"capacity", &Generator::capacity, takes::number(not_negative), "power", 0, "What exists"},
     {"build", &Generator::build, takes::build(), "", {}, "What may be added"},
     {"marginal_cost", &Generator::marginal_cost, takes::price(), "money/energy", 0,
      "Of its output"},
     {"quadratic_cost", &Generator::quadratic_cost, takes::number(convex_only), "money/h/power²", 0,
      "An hour, times power squared"},
     {"fixed_cost", &Generator::fixed_cost, takes::number(any_number), "money/h", 0,
      "Whatever is built or run"},
     {"cost_curve",
      takes::points(0, "power", not_negative, "cost an hour", any_number),
      "power, money/h",
      {},
      "Convex, and continued straight beyond the ends"},
     {"min_output", &Generator::min_share, takes::number(any_share), "", 0,
      "The share of capacity, existing and built, that it gives at every step"},
     {"ramp", takes::number(limit_or_inf), "1/h", infinity,
      "The share of capacity by which output may change"},
     {"ramp_up", takes::number(limit_or_inf), "1/h", KeyDefault::told("`ramp`"),
      "By which it may rise"},
     {"ramp_down", takes::number(limit_or_inf), "1/h", KeyDefault::told("`ramp`"),
      "By which it may fall"},
     {"reactive_ratio", &Generator::reactive_ratio, takes::number(not_negative), "", 0.75,
      "Reactive limit over capacity"},
     {"apparent_ratio", &Generator::apparent_ratio, takes::number(ratio_of_ratings), "", infinity,
      "Its rating in kVA over that in kW, such as 1.25. Active and reactive power then share "
      "[an octagon](model.md#one-day)."},
     {"emission_rate", &Generator::emission_rate, takes::number(not_negative), "mass/energy", 0,
      "In any unit of mass"},
     {"min_load", &Generator::min_load, takes::number(any_share), "", 0,
      "Share of capacity when it runs; only [in time order](evidence.md#in-time-order)"}}};

int add_curve(const Generator& generator, DayWriter& day) {
  if (generator.quadratic_cost == 0 && generator.cost_curve.empty()) return none;
  std::vector<CurvePoint> points = generator.cost_curve;
  for (CurvePoint& point : points)
    point = {day.power(point.power), day.hourly(point.cost_per_hour)};
  const double unit = day.program.scale.power;
  day.program.curves.emplace_back(day.hourly(generator.quadratic_cost * unit * unit), points);
  return count(day.program.curves) - 1;
}

void write_ramps(const Generator& generator, QuantityId output, const Affine& capacity,
                 DayWriter& day) {
  const int steps = day.program.steps;
  // No step can change the output by more than the capacity.
  const double rise = std::min(generator.ramp_up * day.program.step_hours, 1.0);
  const double fall = std::min(generator.ramp_down * day.program.step_hours, 1.0);
  if (std::min(rise, fall) == 1 || steps == 1) return;
  for (int step = 0; step < steps; ++step) {
    day.add(Constraint{.rule = "ramp",
                       .step = step,
                       .entries = {{day.program.variable(output, step), 1},
                                   {day.program.variable(output, (step + steps - 1) % steps), -1}},
                       .lower = -fall * capacity,
                       .upper = rise * capacity,
                       .seldom_binds = true});
  }
}

class GeneratorType final : public AssetTypeOf<Generator> {
 public:
  GeneratorType()
      : AssetTypeOf(AssetKind::generator, "generators", generator_keys, &Study::generators) {}

  void write(const Generator& generator, DayWriter& day) const override {
    const int steps = day.program.steps;
    const Affine capacity = day.power(generator.capacity) +
                            day.built(day.add_size(generator.capacity, generator.build));
    const Affine least = day.power(generator.min_output) + generator.min_share * capacity;
    const QuantityId output =
        day.add({.role = Role::output,
                 .active = 1,
                 .curve = add_curve(generator, day),
                 .emission_rate = generator.emission_rate,
                 .nonrenewable = true},
                [&](int step) {
                  return Variable{least, capacity, day.price(generator.marginal_cost, step)};
                });
    if (generator.min_load > 0) {
      day.program.machines.push_back({output, generator.min_load, day.power(generator.capacity),
                                      generator.build ? day.power(generator.build->unit) : 0});
    }
    const QuantityId reactive = day.add_reactive([&](int /*step*/) {
      const Affine swing = generator.reactive_ratio * capacity;
      return Variable{day.power(generator.min_reactive) - swing,
                      day.power(generator.max_reactive) + swing};
    });
    write_capability(day, output, {}, reactive, capacity, generator.apparent_ratio);
    for (int step = 0; step < steps; ++step)
      day.add_fixed({.step = step, .amount = day.hourly(generator.fixed_cost)});
    write_ramps(generator, output, capacity, day);
  }

  [[nodiscard]] AssetOutline outline(const Generator& generator) const override {
    return {.existing = generator.capacity,
            .buildable = generator.build ? generator.build->max : 0,
            .is_source = true,
            .emission_rate = generator.emission_rate,
            .points = generator.cost_curve.size()};
  }

  void finish(const Section& table, Study& /*study*/, Generator& generator) const override {
    const auto ramp = table.get<double>("ramp");
    generator.ramp_up = table.get<std::optional<double>>("ramp_up").value_or(ramp);
    generator.ramp_down = table.get<std::optional<double>>("ramp_down").value_or(ramp);
    if (!table.has("cost_curve")) return;
    for (const auto& [power, cost] : table.get<Points>("cost_curve"))
      generator.cost_curve.push_back({power, cost});
    check_convex(generator.cost_curve, table.origin("cost_curve"));
  }

  void check(const Generator& generator, Study& study) const override {
    if (generator.capacity == 0 && !generator.build && generator.min_output == 0 &&
        generator.min_reactive == generator.max_reactive)
      warn_of(generator, "has neither capacity nor a build table, so it cannot run", study);
  }

  void survey(const Generator& generator, ScaleSurvey& scale) const override {
    const std::vector<CurvePoint>& curve = generator.cost_curve;
    const double along_curve = curve.empty()
                                   ? 0
                                   : (curve.back().cost_per_hour - curve[0].cost_per_hour) /
                                         (curve.back().power - curve[0].power);
    const double output =
        generator.capacity > 0 ? std::min(generator.capacity, scale.power) : scale.power;
    scale.add_size(generator.capacity, generator.build);
    scale.supply_prices.push_back(scale.size_of(generator.marginal_cost) + along_curve +
                                  generator.quadratic_cost * output);
    scale.add_supply(generator.build);
    scale.add_earning(generator.marginal_cost, -1);
    scale.dearest_inescapable =
        std::max(scale.dearest_inescapable, std::abs(generator.fixed_cost) / scale.power);
  }

  void lower(Generator& generator, Ceiling& ceiling) const override {
    ceiling.lower(generator.build);
    ceiling.lower(generator.marginal_cost);
    ceiling.lower(generator.quadratic_cost, 1 / ceiling.scale.power);
    ceiling.lower(generator.cost_curve);
  }

  void fingerprint(const Generator& unit, Fingerprint& print) const override {
    print.add(unit.bus, unit.capacity, unit.min_output, unit.min_reactive, unit.max_reactive,
              unit.marginal_cost.constant, unit.quadratic_cost, unit.fixed_cost);
    for (const CurvePoint& point : unit.cost_curve) print.add(point.power, point.cost_per_hour);
  }
};

}  // namespace

const AssetType& generator_type() {
  static const GeneratorType type;
  return type;
}

}  // namespace firmgrid
