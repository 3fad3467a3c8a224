#pragma once

#include "assess/outcome.hpp"

namespace firmgrid {

struct SweepPoint {
  std::vector<std::string> values;  ///< One for each key, as the user wrote it.
  std::optional<Outcome> outcome;   ///< Without its dispatch or rules. Absent if infeasible.
};

struct SweepTable {
  std::vector<std::string> keys;
  bool is_frontier = false;
  std::vector<SweepPoint> points;
  Status status = Status::optimal;
  Warnings warnings;

  /// `KEY=VALUE` for each key.
  [[nodiscard]] std::vector<std::string> settings(const SweepPoint& point) const;
  void warn(const SweepPoint& point, std::string_view text);
  /// Takes the outcome's figures and warnings, but not its dispatch.
  void keep(SweepPoint& point, Outcome outcome);
};

}  // namespace firmgrid
