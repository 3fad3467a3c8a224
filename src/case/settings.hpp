// How a case is to be solved, and the words by which the case file and the result name it.
#pragma once

#include <array>
#include <string_view>

#include "base/basics.hpp"

namespace firmgrid {

enum class Clustering { k_means, agglomerative, k_medoids };
enum class Strategy { automatic, extensive, decomposed };

// Each in the order of its enumeration.
inline constexpr std::array<std::string_view, 3> clustering_names{"k-means", "agglomerative",
                                                                  "k-medoids"};
inline constexpr std::array<std::string_view, 3> strategy_names{"auto", "extensive", "decomposed"};
inline constexpr std::array<std::string_view, 4> physics_names{"copperplate", "dc", "lindistflow",
                                                               "linear-ac"};

template <class Enum, std::size_t size>
std::string_view name_of(Enum value, const std::array<std::string_view, size>& names) {
  return names.at(static_cast<std::size_t>(value));
}

/// To how many representative days the training days are reduced, and how.
struct Reduction {
  int days = 0;
  Clustering clustering = Clustering::k_means;
  bool keep_extremes = true;
};

/// The evidence that goes with a plan.
struct CheckSettings {
  bool ac = true;
  bool tighten = false;
  bool time_order = true;
  bool payback = true;
  double look_ahead_hours = 36;
  double replan_hours = 24;
  double critical_share = 1;  ///< Of the load, in an outage.
};

struct SolverSettings {
  double gap = 1e-4;
  double time_limit_seconds = infinity;
  int threads = 0;  ///< 0 takes every core.
  int seed = 0;
  Strategy strategy = Strategy::automatic;
  double checkpoint_seconds = 30;
};

}  // namespace firmgrid
