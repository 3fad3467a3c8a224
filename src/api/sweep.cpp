#include "api/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "api/admission.hpp"
#include "api/runs.hpp"
#include "base/text.hpp"
#include "files/file_guard.hpp"
#include "input/case/nesting.hpp"
#include "planning/program.hpp"

namespace firmgrid {
namespace {

constexpr std::size_t most_points = 10'000;

/// Splits at the commas that are outside quotes and brackets.
std::vector<std::string> split_values(std::string_view list) {
  std::vector<std::string> values(1);
  int depth = 0;
  char quote = 0;
  for (const char c : list) {
    if (quote != 0) {
      if (c == quote) quote = 0;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else {
      depth += (c == '[' || c == '{' ? 1 : 0) - (c == ']' || c == '}' ? 1 : 0);
    }
    if (c == ',' && depth == 0 && quote == 0) {
      values.emplace_back();
    } else {
      values.back() += c;
    }
  }
  for (std::string& value : values) value = std::string(trim(value));
  return values;
}

/// The last key varies fastest.
SweepTable list_points(const std::vector<std::string>& variations) {
  SweepTable table{.points = {{}}};
  for (const std::string& variation : variations) {
    check_argument_nesting("--vary", variation);
    const Origin origin = argument_origin("--vary", variation);
    const std::size_t equals = variation.find('=');
    const std::vector<std::string> values = split_values(variation.substr(equals + 1));
    if (equals == std::string::npos || equals == 0 || std::ranges::count(values, "") > 0) {
      fail(origin, "write it as KEY=V1,V2,..., such as limits.budget=1e6,2e6");
    }
    const std::string key(trim(std::string_view(variation).substr(0, equals)));
    if (std::ranges::count(table.keys, key) > 0) fail(origin, "this key is varied twice");
    if (table.points.size() * values.size() > most_points)
      fail(origin, "a sweep may have at most {} points", most_points);
    table.keys.push_back(key);
    std::vector<SweepPoint> points;
    for (const SweepPoint& point : table.points) {
      for (const std::string& value : values) points.emplace_back(point).values.push_back(value);
    }
    table.points = std::move(points);
  }
  return table;
}

/// Whether the key leaves alone what each day costs at given sizes.
bool spares_the_days(std::string_view key, const Study& study) {
  // A described farm's facets follow the range of its size.
  if (key.starts_with("renewable.") &&
      std::ranges::any_of(study.renewables, [](auto& r) { return r.wake && r.wake->farm; }))
    return false;
  constexpr std::array prefixes{
      "limits.budget", "limits.operating_cost",   "limits.stress_shed", "objective.",
      "solver.gap",    "economics.discount_rate", "method.cvar_",       "network.reinforce."};
  constexpr std::array terms{".capex", ".lifetime", ".fixed_om", ".annual_cost",
                             ".min",   ".max",      ".unit"};
  return std::ranges::any_of(prefixes,
                             [&](const char* prefix) { return key.starts_with(prefix); }) ||
         (key.find(".build.") != std::string_view::npos &&
          std::ranges::any_of(terms, [&](const char* term) { return key.ends_with(term); }));
}

}  // namespace

SweepRun::SweepRun(CaseSource source, const std::vector<std::string>& variations)
    : source_(std::move(source)), unplanned_(list_points(variations)) {
  for (const SweepPoint& point : unplanned_.points) {
    const FileScope own = admit_plan(*load(point), "");
    scope_.confined_to = own.confined_to;
    for (const KeptFile& file : own.kept) keep(scope_, file.path, file.role);
  }
}

std::shared_ptr<const Study> SweepRun::load(const SweepPoint& point) const {
  CaseSource source = source_;
  for (std::string& setting : unplanned_.settings(point))
    source.overrides.push_back(std::move(setting));
  return source.study();
}

SweepTable SweepRun::go(const RunOptions& options) const {
  SweepTable table = unplanned_;
  std::string announced;
  WarmStart warm_start;
  for (int p = 0; p < count(table.points); ++p) {
    SweepPoint& point = table.points[p];
    if (p > 0 && options.interrupted && options.interrupted()) {
      table.warnings.push_back(
          fmt::format("interrupted after {} of {} points", p, table.points.size()));
      table.points.resize(p);
      table.status = Status::interrupted;
      return table;
    }
    const std::shared_ptr<const Study> study = load(point);
    for (int k = 0; p > 0 && k < count(table.keys); ++k) {
      if (point.values[k] != table.points[p - 1].values[k] &&
          !spares_the_days(table.keys[k], *study))
        warm_start.forget_days();
    }
    if (runs_program(*study) && command_text(*study) != announced) {
      announce_program(*study);
      announced = command_text(*study);
    }
    try {
      table.keep(point, run_plan(study, options, {&warm_start, Depth::tested}));
    } catch (const InfeasibleError& error) {
      table.warn(point, error.what());
      warm_start = {};
    }
  }
  if (std::ranges::none_of(table.points,
                           [](const SweepPoint& point) { return point.outcome.has_value(); })) {
    throw InfeasibleError("no point has a feasible plan; " + table.warnings.back());
  }
  return table;
}

}  // namespace firmgrid
