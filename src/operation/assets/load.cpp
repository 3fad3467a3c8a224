#include <cmath>

#include "operation/assets/asset_type.hpp"

namespace firmgrid {
namespace {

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
     {"critical_share", &Load::critical_share, takes::number(any_share), "",
      KeyDefault::told("that of `[checks]`"), "Of it, what must be carried through an outage"}}};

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
    day.add(
        {.role = Role::shed,
         .active = 1,
         .reactive = load.reactive_power / load.power,
         .unpriced = !price},
        [&](int step) {
          return Variable{0, power * day.series(load.profile, step), day.price(lost_load, step)};
        });
  }

  [[nodiscard]] AssetOutline outline(const Load& load) const override {
    return {.profile = load.profile};
  }

  void finish(const Section& table, Study& /*study*/, Load& load) const override {
    load.reactive_power = load.power * std::tan(std::acos(table.get<double>("power_factor")));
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
