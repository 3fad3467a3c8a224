// A case as plain, validated data.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "base/file_scope.hpp"
#include "case/assets.hpp"
#include "case/history.hpp"
#include "case/limits.hpp"
#include "case/method.hpp"
#include "case/network.hpp"
#include "case/settings.hpp"

namespace firmgrid {

struct Study {
  std::string file;
  int format = 1;  ///< Of the case file. It chooses among defaults, and nothing else.
  std::string name;
  std::string currency;
  std::string power_unit;
  std::string keys_fingerprint;  ///< Of those that bear on what a plan costs.
  FileScope files;  ///< Keeps the case and the files that it names, but for its journals.

  std::optional<Price> value_of_lost_load;  ///< For the loads that have none of their own.
  double emission_price = 0;
  double discount_rate = 0;
  std::optional<double> project_years;
  Objective objective = Objective::total;
  PlanLimits limits;

  History history;
  DaySet train;
  DaySet test;
  DaySet stress;
  DaySet stress_test;
  std::optional<Reduction> reduction;
  int days_to_generate = 0;

  Network network;
  std::vector<Load> loads;
  std::vector<Generator> generators;
  std::vector<Renewable> renewables;
  std::vector<Storage> storages;
  std::vector<GridConnection> grids;
  OtherAssets other_assets;

  MethodChoice method;
  SolverSettings solver;
  CheckSettings checks;
  Warnings warnings;

  /// The training days that were not generated, which come first.
  [[nodiscard]] DaySet real_train() const {
    return {train.begin(), train.end() - history.generated};
  }
  [[nodiscard]] const std::optional<Price>& price_of_losing(const Load& load) const {
    return load.value_of_lost_load ? load.value_of_lost_load : value_of_lost_load;
  }
  [[nodiscard]] bool prices_some_lost_load() const {
    return value_of_lost_load || std::ranges::any_of(loads, [](const Load& load) {
             return load.value_of_lost_load.has_value();
           });
  }
  [[nodiscard]] bool prices_all_lost_load() const {
    return prices_some_lost_load() && std::ranges::all_of(loads, [&](const Load& load) {
             return load.power <= 0 || price_of_losing(load);
           });
  }
  /// Whether a training day may shed any load.
  [[nodiscard]] bool may_shed() const {
    return prices_some_lost_load() || limits[LimitName::unserved_share].is_set();
  }
  /// Whether it may shed every load. If not, those without a price are firm.
  [[nodiscard]] bool may_shed_all() const {
    return prices_all_lost_load() || limits[LimitName::unserved_share].is_set();
  }
};

}  // namespace firmgrid
