// How a case is to be solved, and the words by which the case file and the result name it.
#pragma once

#include <array>
#include <string_view>

#include "case/basics.hpp"

namespace firmgrid {

enum class Method { deterministic, stochastic };
enum class Strategy { automatic, extensive, decomposed };

// Each in the order of its enumeration.
inline constexpr std::array<std::string_view, 2> method_names{"deterministic", "stochastic"};
inline constexpr std::array<std::string_view, 3> strategy_names{"auto", "extensive", "decomposed"};
inline constexpr std::array<std::string_view, 4> physics_names{"copperplate", "dc", "lindistflow",
                                                               "linear-ac"};

template <class Enum, std::size_t size>
std::string_view name_of(Enum value, const std::array<std::string_view, size>& names) {
  return names.at(static_cast<std::size_t>(value));
}

struct MethodSettings {
  Method name = Method::stochastic;
  double cvar_weight = 0;
  double cvar_alpha = 0;
};

struct SolverSettings {
  double gap = 1e-4;
  double time_limit_seconds = infinity;
  int threads = 0;  ///< 0 takes every core.
  int seed = 0;
  Strategy strategy = Strategy::automatic;
};

}  // namespace firmgrid
