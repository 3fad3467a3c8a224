// The readers of a case file's sections, in the order in which they run.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "case/study.hpp"
#include "input/case/table.hpp"

namespace firmgrid {

/// The study being read, and the values that refer to what was read before them.
struct CaseContext {
  Study study;
  std::filesystem::path folder;
  std::optional<double> discount_rate;
  const std::map<std::string, std::string>& attachments;  ///< The contents of files, by name.
  std::set<int> never_negative;                           ///< The series that `profile` has seen.
  std::optional<std::string> weights_series;              ///< The one that `days.weights` took.

  /// A path, relative to the case file.
  [[nodiscard]] std::filesystem::path file(const std::string& name) const;
  /// `path` is that of the key whose value names it.
  [[nodiscard]] int series(const toml::node& node, std::string_view path) const;
  /// A series that may not be negative.
  [[nodiscard]] int profile(const toml::node& node, std::string_view path);
  [[nodiscard]] int bus(const toml::node& node) const;
};

/// A bus as the case spells it: a number or a name.
std::string bus_name(const toml::node& node);

extern const KeyTable time_keys;
extern const KeysOf<Series> series_keys;
extern const KeysOf<Network> network_keys;
extern const KeysOf<Line> line_keys;
extern const KeysOf<Reduction> days_keys;
extern const KeysOf<Study> objective_keys;
extern const KeysOf<PlanLimits> limits_keys;
extern const KeysOf<SolverSettings> solver_keys;
extern const KeysOf<CheckSettings> checks_keys;

void read_history(const CaseTable& root, CaseContext& context);
/// Takes a series of weights out of the history, so it comes before anything names a series.
void read_day_weights(const CaseTable& root, CaseContext& context);
void read_network(const CaseTable& root, CaseContext& context);
void read_assets(const CaseTable& root, CaseContext& context);
/// After the assets.
void settle_network_supply(Study& study);
void read_days(const CaseTable& root, Study& study);
void read_limits(const CaseTable& root, Study& study);
void read_settings(const CaseTable& root, Study& study);
/// Gives each bus its own copy of a series with `each_bus`. Last, so that all else sees it once.
void copy_series_to_buses(Study& study);
/// Once the assets and the sets of days are known. `table` is `[days]`.
void settle_day_weights(const CaseTable& table, Study& study);

}  // namespace firmgrid
