// The method, and its keys' values.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "base/basics.hpp"
#include "base/origin.hpp"
#include "case/bayesian_settings.hpp"

namespace firmgrid {

enum class Method { deterministic, stochastic, robust, wasserstein, moment, endogenous, bayesian };
enum class RobustSet { days, box };
enum class Support { bounded, unbounded };

inline constexpr std::array<std::string_view, 7> method_names{
    "deterministic", "stochastic", "robust", "wasserstein", "moment", "endogenous", "bayesian"};

/// By how much a stress day's shed can fall for one more unit of power from a plant, for one step.
struct StressSlope {
  enum class Source { given, proved, sampled };

  std::string plant;
  double value = 0;  ///< In hours.
  Source source = Source::given;
};

inline constexpr std::array<std::string_view, 3> slope_source_names{"given", "proved", "sampled"};

struct MethodSettings {
  Method name = Method::stochastic;
  double cvar_weight = 0;
  double cvar_alpha = 0;
  RobustSet set = RobustSet::days;
  double budget = infinity;  ///< Of deviations, at each step.
  std::optional<double> radius;
  std::optional<double> confidence;
  Support support = Support::bounded;
  double proof_effort = 1;
  int memory = std::numeric_limits<int>::max();  ///< How many earlier steps a rule may see.
  bool whole_load_shedding = false;
  bool charge_switch = false;
  bool tunes_radius = false;  ///< Whether cross-validation is yet to choose it.
  bool tunes_budget = false;
  double epsilon = 0;
  std::optional<double> load_base;
  std::optional<double> stress_lipschitz;
  double lipschitz_seconds = 0;
  BayesianSettings bayesian;
  std::vector<StressSlope> stress_slopes;  ///< Of each renewable candidate, once worked out.
  Origin origin;
  Warnings ignored;  ///< Of the keys that the case gives but this method does not read.

  [[nodiscard]] bool needs_tuning() const {
    if (name == Method::wasserstein) return tunes_radius;
    return tunes_budget &&
           (name == Method::moment || (name == Method::robust && set == RobustSet::box));
  }
  [[nodiscard]] bool takes_worst_day() const {
    return name == Method::robust && set == RobustSet::days;
  }
};

}  // namespace firmgrid
