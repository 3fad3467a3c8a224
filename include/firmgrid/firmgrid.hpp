// Firmgrid's whole public interface.
//
//     const firmgrid::Case study("village.toml", {"solver.gap=1e-5"});
//     const firmgrid::Result result = study.plan();
//     result.write("village-result");
//
// Bad input throws `InputError`, a case without a feasible plan throws `InfeasibleError`, and a
// file that cannot be written throws `std::runtime_error`. Cases and results are immutable and
// cheap to copy.
//
// Nothing is written over a file that the run read: that throws `InputError`. A case's
// `method.command` is named on standard error before it is run.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "firmgrid/errors.hpp"
#include "firmgrid/status.hpp"

namespace firmgrid {

struct Study;
struct Outcome;
struct SweepTable;
struct ComparisonTable;
struct FileFlow;
struct FileAccount;
struct FileScope;

/// How far a search has come. Costs are for a year, and infinite until they are known.
struct Progress {
  double seconds = 0;
  double lower_bound = 0;
  double best = 0;
  double gap = 0;
  /// The bounds are on this many days: fewer than `all_days` while a sample gives a start.
  int days = 0;
  int all_days = 0;
};

struct CaseOptions {
  /// For a case from someone else. If given, running its `method.command`, or writing any file
  /// outside this folder, throws `InputError`. An empty path allows no file at all.
  std::optional<std::filesystem::path> confine_to{};
};

struct RunOptions {
  /// Called often, on the calling thread.
  std::function<void(const Progress&)> on_progress;
  /// Asked often, from any thread. After true, the search ends as soon as it has a feasible plan.
  std::function<bool()> interrupted;
  /// If given, `Case::plan` saves its cuts and best plan to this file as it goes. It never removes
  /// it. If the file is another case's checkpoint, it saves beside it.
  std::filesystem::path checkpoint{};
  bool resume = false;  ///< From that file, if it exists.
};

class Result {
 public:
  [[nodiscard]] Status status() const;
  /// What the case minimises: by default, investment plus operating cost for a year.
  [[nodiscard]] double objective() const;
  /// The case's warnings, then those about this result.
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  /// Everything, as docs/results.md describes it.
  [[nodiscard]] std::string json() const;
  /// For a person to read.
  [[nodiscard]] std::string summary() const;
  /// Writes `result.json`, `report.html` and the CSV tables. Once all have been written, they
  /// take the place of any earlier results in the folder.
  void write(const std::filesystem::path& folder) const;

 private:
  friend class Case;
  friend struct Internals;
  Result(Outcome outcome, const FileScope& scope);

  std::shared_ptr<const Outcome> outcome_;
  std::shared_ptr<const FileScope> scope_;
};

struct FrontierOptions {
  int points = 20;
  /// Whether each point is also run on the test and stress days, which takes longer than finding
  /// it.
  bool tested = false;
};

/// Several methods' plans for one case, judged on the same unseen days.
class Comparison {
 public:
  /// `optimal`, unless it was interrupted. Each method's own status is in the table.
  [[nodiscard]] Status status() const;
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string summary() const;
  /// Writes `comparison.json`, `comparison.csv` and `report.html`.
  void write(const std::filesystem::path& folder) const;

 private:
  friend class Case;
  friend struct Internals;
  explicit Comparison(ComparisonTable table);

  std::shared_ptr<const ComparisonTable> table_;
};

class Sweep;

class Case {
 public:
  /// Reads and validates a case. Each override is `KEY=VALUE`, as for `--set`.
  explicit Case(const std::filesystem::path& file, const std::vector<std::string>& overrides = {},
                const CaseOptions& options = {});

  [[nodiscard]] const std::vector<std::string>& warnings() const;
  /// What was understood: the days, the network, and each series' span, peak and yearly energy.
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string summary() const;

  [[nodiscard]] Result plan(const RunOptions& options = {}) const;
  /// Prices the `plan` in a JSON file, and reports the case's limits instead of enforcing them.
  [[nodiscard]] Result evaluate(const std::filesystem::path& plan_file) const;
  /// The least operating cost at each of several budgets, from the least that is feasible.
  [[nodiscard]] Sweep frontier(const FrontierOptions& frontier = {},
                               const RunOptions& options = {}) const;
  /// By these methods, or by every one that applies.
  [[nodiscard]] Comparison compare(const std::vector<std::string>& methods = {},
                                   const RunOptions& options = {}) const;
  /// Writes the extensive form, in the case's own units, for another solver.
  void write_mps(const std::filesystem::path& file) const;

 private:
  friend struct Internals;
  Case() = default;

  std::shared_ptr<const Study> study_;
};

/// One case, planned at each of several settings.
class Sweep {
 public:
  /// Each variation is `KEY=V1,V2,...`; several give every combination. All points are validated
  /// before any is planned. A point without a feasible plan is a row of the table, unless all are
  /// so.
  Sweep(const std::filesystem::path& file, const std::vector<std::string>& variations,
        const std::vector<std::string>& overrides = {}, const RunOptions& options = {},
        const CaseOptions& case_options = {});

  /// `optimal` if every point with a feasible plan is; else the status of the last that is not.
  [[nodiscard]] Status status() const;
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string summary() const;
  /// Writes `report.html`, `sweep.json` and `sweep.csv`; for a frontier, `frontier.json` and
  /// `frontier.csv`.
  void write(const std::filesystem::path& folder) const;

 private:
  friend class Case;
  friend struct Internals;
  Sweep(SweepTable table, const FileScope& scope);

  std::shared_ptr<const SweepTable> table_;
  std::shared_ptr<const FileScope> scope_;
};

/// The AC power flow of a network file. Throws `InfeasibleError` if it does not converge.
class PowerFlow {
 public:
  explicit PowerFlow(const std::filesystem::path& network_file);

  [[nodiscard]] const std::vector<std::string>& warnings() const;
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string summary() const;

 private:
  std::shared_ptr<const FileFlow> flow_;
};

struct InspectOptions {
  std::optional<std::string> column;
  std::optional<std::string> zone;  ///< Of stamps whose file names none.
  /// Keys of a series that say how to read it, each as `KEY=VALUE`.
  std::vector<std::string> settings;
};

/// What is understood of a file of series, or of a network.
class Inspection {
 public:
  explicit Inspection(const std::filesystem::path& file, const InspectOptions& options = {});

  [[nodiscard]] const std::vector<std::string>& warnings() const;
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string summary() const;

 private:
  std::shared_ptr<const FileAccount> account_;
};

/// A series is given as `FILE` or `FILE:COLUMN`. With nothing at all, the example is "village".
struct StarterFiles {
  std::optional<std::string> load;
  std::optional<std::string> solar;
  std::optional<std::string> wind;
  std::optional<std::string> price;
  std::optional<std::string> network;
  std::optional<std::string> zone;
  bool off_grid = false;
  /// Keys for the series, such as "load.date_order=day-first".
  std::vector<std::string> settings;
  std::optional<std::string> example;
};

/// Writes a short, commented case, and reads it back. It never replaces a file.
Case write_starter_case(const std::filesystem::path& file, const StarterFiles& sources = {});

/// The keys of a case as a JSON Schema, for editors and forms.
std::string schema();

std::string version();

}  // namespace firmgrid
