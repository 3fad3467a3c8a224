#include <algorithm>
#include <cmath>

#include "operation/assets/asset_type.hpp"
#include "operation/wake/wake_keys.hpp"

namespace firmgrid {
namespace {

const KeysOf<Renewable> renewable_keys{
    "`[[renewable]]`",
    "Plant whose output follows the weather.",
    {{"profile", &Renewable::profile, takes::profile(), "",
      KeyDefault::told("required, but for a farm"), "Output per unit of capacity"},
     {"capacity", &Renewable::capacity, takes::number(not_negative), "power", 0, "What exists"},
     {"build", &Renewable::build, takes::build(), "", {}, "What may be added"},
     {"marginal_cost", &Renewable::marginal_cost, takes::price(), "money/energy", 0,
      "Of the output that is used"},
     {"curtailment_cost", &Renewable::curtailment_cost, takes::price(), "money/energy", 0,
      "Of that which is not"},
     {"min_power_factor", &Renewable::min_power_factor, takes::number(positive_share), "", 1,
      "Sets its reactive limit"},
     {"wake", takes::table(facet_keys) | takes::table(farm_keys) | takes::off(), "", false,
      "How its turbines shade one another: facets, or a farm's description"}}};

class RenewableType final : public AssetTypeOf<Renewable> {
 public:
  RenewableType()
      : AssetTypeOf(AssetKind::renewable, "renewables", renewable_keys, &Study::renewables) {}

  void write(const Renewable& renewable, DayWriter& day) const override {
    const Affine capacity = day.power(renewable.capacity) +
                            day.built(day.add_size(renewable.capacity, renewable.build));
    const auto available = [&](int step) { return capacity * day.series(renewable.profile, step); };
    // Curtailment costs c * (available - output): a fixed cost, of which output earns some back.
    day.add({.role = Role::output, .active = 1, .curtailable = true}, [&](int step) {
      const Affine curtailment = day.price(renewable.curtailment_cost, step);
      const Affine marginal = day.price(renewable.marginal_cost, step);
      day.add_fixed({.step = step,
                     .amount = curtailment * available(step),
                     .output = count(day.program.variables),
                     .output_price = marginal});
      Variable output{0, available(step), marginal - curtailment};
      if (!renewable.wake) return output;
      for (const Facet& facet : renewable.wake->facets) {
        output.more_uppers.push_back(facet.capacity * capacity +
                                     day.power(facet.resource) *
                                         day.series(renewable.profile, step) +
                                     day.power(facet.constant));
      }
      return output;
    });
    day.add_reactive([&](int step) {
      const Affine swing = std::tan(std::acos(renewable.min_power_factor)) * available(step);
      return Variable{-swing, swing};
    });
  }

  [[nodiscard]] AssetOutline outline(const Renewable& plant) const override {
    return {.existing = plant.capacity,
            .buildable = plant.build ? plant.build->max : 0,
            .is_source = true,
            .profile = plant.profile,
            .points = plant.wake ? plant.wake->facets.size() : 0};
  }

  void finish(const Section& table, Study& study, Renewable& plant) const override {
    read_wake(table, study, plant);
  }

  void check(const Renewable& plant, Study& study) const override {
    if (plant.capacity == 0 && !plant.build)
      warn_of(plant, "has neither capacity nor a build table, so it cannot run", study);
    const Price& curtailment = plant.curtailment_cost;
    if (plant.wake && (curtailment.constant != 0 || curtailment.series != none)) {
      warn_of(plant,
              "pays its curtailment_cost on all of capacity times profile that it does not "
              "deliver, wake losses included",
              study);
    }
    // Cold, bright hours take panels a little past their rating.
    const Series& profile = study.history.series[plant.profile];
    if (const double peak = std::ranges::max(profile.values); peak > 1.25 && !plant.wake) {
      warn_of(
          plant,
          fmt::format("would give {:g} times its capacity at the peak of series \"{}\"; a profile "
                      "is output per unit of capacity, so it may need scale or normalize",
                      peak, profile.name),
          study);
    }
  }

  void survey(const Renewable& plant, ScaleSurvey& scale) const override {
    scale.add_size(plant.capacity, plant.build);
    scale.add_supply(plant.build);
    scale.add_earning(plant.marginal_cost, -1);
  }

  void lower(Renewable& plant, Ceiling& ceiling) const override {
    ceiling.lower(plant.build);
    ceiling.lower(plant.marginal_cost);
    ceiling.lower(plant.curtailment_cost);
  }

  void fingerprint(const Renewable& plant, Fingerprint& print) const override {
    print.add(plant.bus, plant.capacity, plant.profile);
    if (!plant.wake) return;
    for (const Facet& facet : plant.wake->facets)
      print.add(facet.capacity, facet.resource, facet.constant);
  }
};

}  // namespace

const AssetType& renewable_type() {
  static const RenewableType type;
  return type;
}

}  // namespace firmgrid
