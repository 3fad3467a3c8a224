// A case as plain, validated data.
#pragma once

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

  std::optional<Price> value_of_lost_load;  ///< Absent: no load may be shed on a training day.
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
  /// Whether a training day may shed load.
  [[nodiscard]] bool may_shed() const {
    return value_of_lost_load || limits[LimitName::unserved_share].is_set();
  }
};

}  // namespace firmgrid
