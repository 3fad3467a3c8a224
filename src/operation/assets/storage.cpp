#include <algorithm>
#include <cmath>

#include "operation/assets/asset_type.hpp"
#include "operation/assets/capability.hpp"

namespace firmgrid {
namespace {

const KeysOf<Storage> storage_build_keys{
    "",
    "",
    {{"power", &Storage::build_power, takes::build(), "", {}, "Of its power"},
     {"energy", &Storage::build_energy, takes::build(), "", {}, "Of its energy"},
     {"charge_power",
      &Storage::build_charge_power,
      takes::build(),
      "",
      {},
      "Of its rating for charging"}}};

const KeysOf<Storage> storage_keys{
    "`[[storage]]`",
    "Batteries and other stores of energy.",
    {{"power", &Storage::power, takes::number(not_negative), "power", 0, "What exists"},
     {"energy", &Storage::energy, takes::number(not_negative), "energy", 0, "What exists"},
     {"charge_power", &Storage::charge_power, takes::number(not_negative), "power",
      KeyDefault::told("`power`"),
      "A rating of its own for charging, on the power drawn. `power` then rates discharging "
      "alone."},
     {"carry_over", &Storage::carry_over, takes::flag(), "", KeyDefault::by_format(false, true),
      "Whether each day [starts at the level](storage.md) at which the one before it ended. If "
      "not, each day ends as it began."},
     {"inflow", &Storage::inflow, takes::number(not_negative), "power",
      KeyDefault::told("1 with an `inflow_profile`, else 0"),
      "What flows into a reservoir is this times the profile. It may be spilled."},
     {"inflow_profile", &Storage::inflow_profile, takes::profile(), "",
      KeyDefault::told("constant"), "The inflow's shape in time"},
     {"build", takes::table(storage_build_keys), "", {}, "What may be added"},
     {"hours",
      &Storage::hours,
      takes::number(positive),
      "h",
      {},
      "Ties new energy to new power; one build table is then enough"},
     {"charge_efficiency", &Storage::charge_efficiency, takes::number(positive_share), "", 1,
      "Energy stored over energy drawn"},
     {"discharge_efficiency", &Storage::discharge_efficiency, takes::number(positive_share), "", 1,
      "Energy delivered over energy taken from the store"},
     {"self_discharge", &Storage::self_discharge, takes::number(share_below_one), "1/h", 0,
      "The share of its level that is lost"},
     {"soc_min", &Storage::soc_min, takes::number(any_share), "", 0,
      "The least level, as a share of the energy"},
     {"soc_max", &Storage::soc_max, takes::number(any_share), "", 1, "The greatest"},
     {"reactive_ratio", &Storage::reactive_ratio, takes::number(not_negative), "", 0,
      "Its inverter's reactive limit, over its power"},
     {"apparent_ratio", &Storage::apparent_ratio, takes::number(ratio_of_ratings), "", 1,
      "Its inverter's kVA, over its power. Active and reactive power share "
      "[an octagon](model.md#one-day)."},
     {"throughput_cost", &Storage::throughput_cost, takes::price(not_negative), "money/energy", 0,
      "On charge and on discharge"}}};

/// Reactive power takes no energy. A charger with a rating of its own is no part of the inverter.
void write_inverter(const Storage& storage, const Store& store, const Affine& power,
                    DayWriter& day) {
  const Affine swing = storage.reactive_ratio * power;
  const QuantityId reactive = day.add_reactive([&](int /*step*/) {
    return Variable{-swing, swing};
  });
  write_capability(day, store.discharge, storage.charge_power ? QuantityId() : store.charge,
                   reactive, power, storage.apparent_ratio);
}

class StorageType final : public AssetTypeOf<Storage> {
 public:
  StorageType() : AssetTypeOf(AssetKind::storage, "storage", storage_keys, &Study::storages) {}

  void write(const Storage& storage, DayWriter& day) const override {
    const SizeId new_power = day.add_size(storage.power, storage.build_power);
    const SizeId new_energy = day.add_size(storage.energy, storage.build_energy, Dimension::energy);
    if (storage.hours) day.tie(new_power, new_energy, *storage.hours);
    const Affine power = day.power(storage.power) + day.built(new_power);
    const Affine energy = day.power(storage.energy) + day.built(new_energy);

    Affine charge_power = power;
    if (storage.charge_power) {
      charge_power = day.power(*storage.charge_power) +
                     day.built(day.add_size(*storage.charge_power, storage.build_charge_power,
                                            Dimension::charge_power));
    }

    const auto up_to = [&](const Affine& rating) {
      return [&](int step) {
        return Variable{0, rating, day.price(storage.throughput_cost, step)};
      };
    };
    const auto level = [&](int /*step*/) {
      return Variable{storage.soc_min * energy, storage.soc_max * energy};
    };
    const double hours = day.program.step_hours;
    Store store{.charge = day.add({.role = Role::charge, .active = -1}, up_to(charge_power)),
                .discharge = day.add({.role = Role::discharge, .active = 1}, up_to(power)),
                .level = day.add({.role = Role::level}, level),
                .kept = std::pow(1 - storage.self_discharge, hours),
                .gain = hours * storage.charge_efficiency,
                .drain = hours / storage.discharge_efficiency,
                .carries_over = storage.carry_over};
    if (storage.inflow > 0) {
      store.inflow = day.add({.role = Role::inflow, .curtailable = true}, [&](int step) {
        return Variable{0, day.power(storage.inflow) * day.series(storage.inflow_profile, step)};
      });
    }
    day.add(store);
    write_inverter(storage, store, power, day);
  }

  [[nodiscard]] AssetOutline outline(const Storage& storage) const override {
    const double tied = storage.hours && storage.build_energy
                            ? storage.build_energy->max / *storage.hours
                            : infinity;
    return {.existing = storage.power,
            .buildable = storage.build_power ? std::min(storage.build_power->max, tied) : 0,
            .is_source = storage.inflow > 0};
  }

  void finish(const Section& table, Study& /*study*/, Storage& storage) const override {
    table.section("build")->read(storage_build_keys, storage);
    storage.carry_over_is_default = !table.has("carry_over");
    if (storage.build_charge_power && !storage.charge_power) storage.charge_power = 0;
    if (storage.inflow_profile != none && !table.has("inflow")) storage.inflow = 1;
    if (storage.hours && (storage.build_power || storage.build_energy)) {
      // The size without a table of its own follows the other, at no further cost.
      if (!storage.build_power) storage.build_power = Build{.origin = table.origin("hours")};
      if (!storage.build_energy) storage.build_energy = Build{.origin = table.origin("hours")};
    }
    if (storage.soc_min > storage.soc_max) {
      fail(table.origin("soc_min"), "{} ({:g}) is above soc_max ({:g})", table.path("soc_min"),
           storage.soc_min, storage.soc_max);
    }
  }

  void check(const Storage& storage, Study& study) const override {
    if (storage.power == 0 && !storage.build_power) {
      warn_of(storage, "has neither power nor build.power, so it cannot run", study);
    } else if (storage.energy == 0 && !storage.build_energy) {
      warn_of(storage, "has neither energy nor build.energy, so it cannot store", study);
    } else if (storage.charge_power == 0 && !storage.build_charge_power && storage.inflow == 0) {
      warn_of(storage, "has neither charge_power nor an inflow, so it cannot fill", study);
    }
  }

  void survey(const Storage& storage, ScaleSurvey& scale) const override {
    scale.add_size(storage.power, storage.build_power);
    if (storage.build_energy)
      scale.other_prices.push_back(storage.build_energy->annual_cost / hours_per_year);
  }

  void lower(Storage& storage, Ceiling& ceiling) const override {
    ceiling.lower(storage.build_power);
    ceiling.lower(storage.build_energy);
    ceiling.lower(storage.build_charge_power);
    ceiling.lower(storage.throughput_cost);
  }
};

}  // namespace

const AssetType& storage_type() {
  static const StorageType type;
  return type;
}

}  // namespace firmgrid
