#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/origin.hpp"
#include "bayes/search.hpp"
#include "case/study.hpp"

namespace firmgrid {

enum class SimulatorKind { convex, replay, program };
enum class SearchStart { random, convex };
enum class Sampling { common, stratified, random, mean };

// Each in the order of its enumeration.
inline constexpr std::array<std::string_view, 4> algorithm_names{"learnt", "paper", "plain",
                                                                 "swarm"};
inline constexpr std::array<std::string_view, 3> simulator_names{"convex", "replay", "program"};
inline constexpr std::array<std::string_view, 4> sampling_names{"common", "stratified", "random",
                                                                "mean"};

inline constexpr int most_evaluations = 2000;

/// By default. A plan on the edge of a limit takes more to find.
inline int evaluations_a_size(const Study& study) {
  return study.limits.bear_on_operation() ? 20 : 10;
}

struct BayesianSettings {
  bayes::Algorithm algorithm = bayes::Algorithm::learnt;
  SimulatorKind simulator = SimulatorKind::convex;
  Sampling sampling = Sampling::common;
  std::optional<int> evaluations;
  int days = 1;  ///< In one evaluation.
  /// Whether the case gives the sampling or the days. If not, its limits may ask for all days.
  bool days_chosen = false;
  std::optional<Origin> sampling_origin;  ///< If the case gives the sampling.
  SearchStart start = SearchStart::random;
  std::optional<double> noise;
  double noise_rate = 0;

  std::vector<std::string> command;
  std::filesystem::path folder;  ///< In which it runs.
  double command_seconds = 0;
  Origin command_origin;

  std::optional<std::filesystem::path> journal;
  std::optional<std::filesystem::path> resume;
  Origin resume_origin;
};

}  // namespace firmgrid
