#pragma once

#include "methods/moment/rules.hpp"
#include "planning/planner.hpp"

namespace firmgrid {

/// Plans for the worst mean about each day, when affine rules run it.
class MomentPlanner : public Planner {
 public:
  MomentPlanner(Dispatcher& dispatcher, Problem problem, const RuleSettings& settings);

  [[nodiscard]] bool deviates() const override { return true; }
  [[nodiscard]] std::optional<Policy> policy(const Sizes& sizes,
                                             const SolveOptions& options) const override;
  void read_saved(const std::filesystem::path& file, Warnings& warnings) override;
  void report(Outcome& outcome, const Planned& planned, const ReportTerms& terms) override;
  [[nodiscard]] std::string explain_failure(const Planned& planned) const override;

 private:
  [[nodiscard]] Planned search(const Problem& problem, const SolveOptions& options) const override;
  [[nodiscard]] RuleModel checked_model();
  [[nodiscard]] Policy rules_for(const Sizes& sizes, const SolveOptions& options) const;

  RuleSettings settings_;
  RuleModel model_;
  std::optional<std::vector<DayRules>> saved_;
};

}  // namespace firmgrid
