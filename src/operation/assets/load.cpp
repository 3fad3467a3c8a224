#include <cmath>

#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

const KeysOf<Flexibility> flexibility_keys{
    "",
    "",
    {{"energy", &Flexibility::energy, takes::number(not_negative), "energy",
      KeyDefault::required("how much may be drawn ahead of its use, such as what a tank holds"),
      "How much may be drawn ahead of its use: a tank, or the vehicles' batteries"},
     {"max_power", &Flexibility::max_power, takes::number(not_negative), "power",
      KeyDefault::required("the most that the pump or the chargers can draw"),
      "The most that it draws is this times `available`"},
     {"available", &Flexibility::available, takes::profile(), "", KeyDefault::told("constant"),
      "Such as the share of the vehicles that are plugged in"},
     {"carry_over", &Flexibility::carry_over, takes::flag(), "", KeyDefault::by_format(false, true),
      "As for storage"}}};

const KeysOf<Load> load_keys{
    "`[[load]]`",
    "Demand.",
    {{"power", &Load::power, takes::number(not_negative), "power", 1,
      "Demand is this times the profile"},
     {"profile", &Load::profile, takes::profile(), "", KeyDefault::told("constant"),
      "Its shape in time"},
     {"power_factor", takes::number(positive_share), "", 1, "Lagging"},
     {"value_of_lost_load", &Load::value_of_lost_load, takes::price(not_negative), "money/energy",
      KeyDefault::told("that of `[economics]`"),
      "The price of shedding it. A load without one is served in full on every training day, "
      "unless `limits.unserved_share` is set."},
     {"flexible",
      takes::table(flexibility_keys),
      "",
      {},
      "Demand that [may be moved](storage.md#demand-that-may-be-moved), but must be served"},
     {"critical_share", &Load::critical_share, takes::number(any_share), "",
      KeyDefault::told("that of `[checks]`"), "Of it, what must be carried through an outage"}}};

/// All that is used and not shed comes out of a buffer, so what the load draws is what fills that.
void write_buffer(const Flexibility& flexible, QuantityId shed, double with_losses,
                  DayWriter& day) {
  const DayProgram& program = day.program;
  const double reactive = program.quantities[shed.index].reactive;
  const auto demand = [&](int step) {
    return program.variables[program.variable(shed, step)].upper;
  };
  const auto drawn = [&](int step) {
    return Variable{
        0, with_losses * day.power(flexible.max_power) * day.series(flexible.available, step)};
  };
  const auto used = [&](int step) { return Variable{0, demand(step)}; };
  const auto held = [&](int /*step*/) {
    return Variable{0, with_losses * day.power(flexible.energy)};
  };
  const Store buffer{
      .charge = day.add({.role = Role::charge, .active = -1, .reactive = -reactive}, drawn),
      .discharge = day.add({.role = Role::discharge, .active = 1, .reactive = reactive}, used),
      .level = day.add({.role = Role::level}, held),
      .gain = program.step_hours,
      .drain = program.step_hours,
      .carries_over = flexible.carry_over,
      .is_demand = true};
  day.add(buffer);
  for (int step = 0; step < program.steps; ++step) {
    day.add(Constraint{.rule = "use",
                       .step = step,
                       .entries = {{program.variable(buffer.discharge, step), 1},
                                   {program.variable(shed, step), 1}},
                       .lower = demand(step),
                       .upper = demand(step),
                       .links_steps = false});
  }
}

class LoadType final : public AssetTypeOf<Load> {
 public:
  LoadType() : AssetTypeOf(AssetKind::load, "", load_keys, &Study::loads) {}

  void write(const Load& load, DayWriter& day) const override {
    const double with_losses = load.power > 0 ? 1 + day.study.network.loss_allowance : 1;
    const double power = with_losses * day.power(load.power);
    day.program.withdrawals.push_back(
        {load.bus, power, with_losses * day.power(load.reactive_power), load.profile});
    if (load.power <= 0) return;
    const std::optional<Price>& price = day.study.price_of_losing(load);
    const Price lost_load = price.value_or(Price());
    // Shedding is an injection at the load's own power factor.
    const QuantityId shed = day.add(
        {.role = Role::shed,
         .active = 1,
         .reactive = load.reactive_power / load.power,
         .unpriced = !price},
        [&](int step) {
          return Variable{0, power * day.series(load.profile, step), day.price(lost_load, step)};
        });
    if (load.flexible) write_buffer(*load.flexible, shed, with_losses, day);
  }

  [[nodiscard]] AssetOutline outline(const Load& load) const override {
    return {.profile = load.profile};
  }

  void finish(const Section& table, Study& /*study*/, Load& load) const override {
    load.reactive_power = load.power * std::tan(std::acos(table.get<double>("power_factor")));
    if (table.has("flexible")) load.flexible = table.section("flexible")->read(flexibility_keys);
  }

  void check_all(Study& study) const override {
    if (study.loads.empty())
      study.warnings.push_back(located({study.file}, "the case has no load"));
  }

  void survey(const Load& load, ScaleSurvey& scale) const override {
    if (load.value_of_lost_load) scale.add_lost_load(*load.value_of_lost_load);
  }

  void lower(Load& load, Ceiling& ceiling) const override {
    if (load.value_of_lost_load) ceiling.lower(*load.value_of_lost_load);
  }

  void fingerprint(const Load& load, Fingerprint& print) const override {
    print.add(load.bus, load.power, load.reactive_power);
  }
};

}  // namespace

const AssetType& load_type() {
  static const LoadType type;
  return type;
}

}  // namespace firmgrid
