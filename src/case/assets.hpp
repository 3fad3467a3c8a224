// What stands at the buses, and what could be built there. All figures are in the case's units.
// A kind stands here only if code outside its file in `operation/assets` makes or reads it.
#pragma once

#include <any>
#include <map>
#include <optional>
#include <string>
#include <typeindex>
#include <vector>

#include "base/basics.hpp"
#include "base/origin.hpp"
#include "case/wake.hpp"

namespace firmgrid {

/// The terms on which a size may grow. Costs are per unit of size.
struct Build {
  double annual_cost = 0;
  double capex = 0;
  double min = 0;
  double max = infinity;
  double unit = 0;  ///< Only whole multiples of this are built; 0 allows any size.
  Origin origin;
  double upkeep = 0;    ///< The part of the annual cost that is paid every year.
  double lifetime = 0;  ///< 0 if it has no capex.
};

/// A price per unit of energy: the series if there is one, else the constant.
struct Price {
  double constant = 0;
  int series = none;
};

struct CurvePoint {
  double power = 0;
  double cost_per_hour = 0;
};

struct Asset {
  std::string name;
  int bus = 0;
  Origin origin;
};

/// How a load's demand may be drawn ahead of its use.
struct Flexibility {
  double energy = 0;
  double max_power = 0;
  int available = none;
  bool carry_over = false;
};

struct Load : Asset {
  double power = 0;  ///< Negative only for a network file's net injection, which is never shed.
  double reactive_power = 0;
  int profile = none;
  std::optional<Flexibility> flexible;
  // Each in place of the case's.
  std::optional<Price> value_of_lost_load;
  std::optional<double> critical_share;
};

struct Generator : Asset {
  double capacity = 0;
  std::optional<Build> build;
  Price marginal_cost;
  double quadratic_cost = 0;
  double fixed_cost = 0;
  std::vector<CurvePoint> cost_curve;
  double ramp_up = infinity;
  double ramp_down = infinity;
  double reactive_ratio = 0;
  double apparent_ratio = infinity;
  double min_share = 0;      ///< Of its capacity, what it gives at every step.
  double emission_rate = 0;  ///< For each unit of energy.
  double min_load = 0;  ///< When it runs, as a share. Only the replay in time order knows of it.
  // From a network file, which gives these as powers rather than shares of capacity.
  double min_output = 0;
  double min_reactive = 0;
  double max_reactive = 0;
};

struct Renewable : Asset {
  int profile = none;
  double capacity = 0;
  std::optional<Build> build;
  Price marginal_cost;
  Price curtailment_cost;
  double min_power_factor = 1;
  std::optional<Wake> wake;
};

struct Storage : Asset {
  double power = 0;
  double energy = 0;
  std::optional<Build> build_power;
  std::optional<Build> build_energy;
  std::optional<double> charge_power;
  std::optional<Build> build_charge_power;
  std::optional<double> hours;
  bool carry_over = false;
  bool carry_over_is_default = true;
  double inflow = 0;
  int inflow_profile = none;
  double charge_efficiency = 1;
  double discharge_efficiency = 1;
  double self_discharge = 0;
  double soc_min = 0;
  double soc_max = 1;
  Price throughput_cost;
  // Of its inverter, over its power.
  double reactive_ratio = 0;
  double apparent_ratio = 1;
};

struct GridConnection : Asset {
  Price buy_price;
  Price sell_price;
  double import_limit = infinity;
  double export_limit = 0;
  double emission_rate = 0;  ///< For each unit of energy bought.
};

/// The assets of the kinds that only their own file knows, by their type.
class OtherAssets {
 public:
  template <class Data>
  std::vector<Data>& of() {
    std::any& list = lists_[typeid(Data)];
    if (!list.has_value()) list = std::vector<Data>();
    return std::any_cast<std::vector<Data>&>(list);
  }
  template <class Data>
  [[nodiscard]] const std::vector<Data>& of() const {
    static const std::vector<Data> empty;
    const auto found = lists_.find(typeid(Data));
    return found == lists_.end() ? empty : std::any_cast<const std::vector<Data>&>(found->second);
  }

 private:
  std::map<std::type_index, std::any> lists_;
};

}  // namespace firmgrid
